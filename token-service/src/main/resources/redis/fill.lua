-- KEYS: decisions, fence. ARGV: version, lifetime in ms, key id, entry.
if tonumber(ARGV[1]) < tonumber(redis.call('GET', KEYS[2]) or 0) then
  return 0
end
redis.call('HSET', KEYS[1], ARGV[3], ARGV[4])
-- The hash lives as long as its shortest-lived entry.
local left = redis.call('PTTL', KEYS[1])
if left < 0 or left > tonumber(ARGV[2]) then
  redis.call('PEXPIRE', KEYS[1], ARGV[2])
end
return 1
