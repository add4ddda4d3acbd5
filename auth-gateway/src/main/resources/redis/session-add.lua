-- Adds a session to its user's hash, which lives as long as the longest session in it.
local sessions, slot, sealed, lifetime = KEYS[1], ARGV[1], ARGV[2], ARGV[3]
redis.call('HSET', sessions, slot, sealed)
if redis.call('PTTL', sessions) < tonumber(lifetime) then
  redis.call('PEXPIRE', sessions, lifetime)
end
return 1
