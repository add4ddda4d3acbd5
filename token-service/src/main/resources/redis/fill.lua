-- KEYS: decisions, fence. ARGV: version, lifetime in ms, key id, entry, the ms of life below which a renewal is due.
if tonumber(ARGV[1]) < tonumber(redis.call('GET', KEYS[2]) or 0) then
  return 0
end
-- The hash lives as long as its shortest-lived entry. So it can be renewed only by starting afresh.
local left, lifetime, due = redis.call('PTTL', KEYS[1]), tonumber(ARGV[2]), tonumber(ARGV[5])
local afresh = left < due and lifetime > due
if afresh then
  redis.call('DEL', KEYS[1])
end
redis.call('HSET', KEYS[1], ARGV[3], ARGV[4])
if afresh or left < 0 or left > lifetime then
  redis.call('PEXPIRE', KEYS[1], ARGV[2])
end
return 1
