-- KEYS: requests. ARGV: most requests, window in ms. Returns {requests so far, ms left in the window}.
-- Counted under the limit's own name, so that a new limit opens a new window at once.
local used = redis.call('HINCRBY', KEYS[1], ARGV[1] .. '/' .. ARGV[2], 1)
local left = redis.call('PTTL', KEYS[1])
-- More than a window is left only if a longer limit came and went.
if used == 1 or left > tonumber(ARGV[2]) then
  left = tonumber(ARGV[2])
  redis.call('PEXPIRE', KEYS[1], ARGV[2])
end
return {used, left}
