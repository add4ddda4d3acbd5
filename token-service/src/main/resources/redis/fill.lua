-- ARGV[1]: the ms of life below which a renewal is due.
-- Then for each decision, KEYS: decisions, fence. ARGV: version, lifetime in ms, its end in epoch ms, key id, entry.
-- The end bounds a fill that waited in a socket while Redis was frozen. The lifetime bounds a slow clock here.
local time, due = redis.call('TIME'), tonumber(ARGV[1])
local now = time[1] * 1000 + math.floor(time[2] / 1000)
for n = 0, #KEYS / 2 - 1 do
  local decisions, fence = KEYS[2 * n + 1], KEYS[2 * n + 2]
  local version, life, ending, key, entry = unpack(ARGV, 5 * n + 2, 5 * n + 6)
  local lifetime = math.min(life, ending - now)
  if lifetime > 0 and tonumber(version) >= tonumber(redis.call('GET', fence) or 0) then
    -- The hash lives as long as its shortest-lived entry. So it can be renewed only by starting afresh.
    local left = redis.call('PTTL', decisions)
    local afresh = left < due and lifetime > due
    if afresh then
      redis.call('DEL', decisions)
    end
    redis.call('HSET', decisions, key, entry)
    if afresh or left < 0 or left > lifetime then
      redis.call('PEXPIRE', decisions, lifetime)
    end
  end
end
return 1
