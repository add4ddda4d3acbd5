-- KEYS: decisions, fence.
-- ARGV: version, lifetime in ms, its end in epoch ms, key id, entry, the ms of life below which a renewal is due.
-- The end bounds a fill that waited in a socket while Redis was frozen. The lifetime bounds a slow clock here.
local now = redis.call('TIME')
local lifetime = math.min(ARGV[2], ARGV[3] - now[1] * 1000 - math.floor(now[2] / 1000))
if lifetime <= 0 or tonumber(ARGV[1]) < tonumber(redis.call('GET', KEYS[2]) or 0) then
  return 0
end
-- The hash lives as long as its shortest-lived entry. So it can be renewed only by starting afresh.
local left, due = redis.call('PTTL', KEYS[1]), tonumber(ARGV[6])
local afresh = left < due and lifetime > due
if afresh then
  redis.call('DEL', KEYS[1])
end
redis.call('HSET', KEYS[1], ARGV[4], ARGV[5])
if afresh or left < 0 or left > lifetime then
  redis.call('PEXPIRE', KEYS[1], lifetime)
end
return 1
