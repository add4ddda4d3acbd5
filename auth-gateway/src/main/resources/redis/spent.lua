-- Reads a window that window.lua keeps, and counts nothing. KEYS: requests. ARGV: most requests, window in ms.
local used = redis.call('HGET', KEYS[1], ARGV[1] .. '/' .. ARGV[2])
return tonumber(used or 0) >= tonumber(ARGV[1]) and 1 or 0
