-- Follows window.lua. KEYS: requests. ARGV: most requests, window in ms.
return {count(KEYS[1], ARGV[1], ARGV[2])}
