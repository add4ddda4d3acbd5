-- KEYS: decisions, requests. ARGV: key id, 1 to count the request.
-- Returns nothing on a miss, {decision} if not counted, else {decision, requests so far, ms left in the window}.
local entry = redis.call('HGET', KEYS[1], ARGV[1])
if not entry then
  return false
end
local max, window, from = string.match(entry, '^(%d+) (%d+) ()')
local decision = string.sub(entry, from)
if max == '0' or ARGV[2] == '0' then
  return {decision}
end
-- As in count.lua.
local used = redis.call('HINCRBY', KEYS[2], max .. '/' .. window, 1)
local left = redis.call('PTTL', KEYS[2])
if used == 1 or left > tonumber(window) then
  left = tonumber(window)
  redis.call('PEXPIRE', KEYS[2], window)
end
return {decision, used, left}
