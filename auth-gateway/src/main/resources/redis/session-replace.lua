-- Saves new tokens, unless the user signed out meanwhile.
local sessions, slot, sealed = KEYS[1], ARGV[1], ARGV[2]
if redis.call('HEXISTS', sessions, slot) == 0 then
  return 0
end
redis.call('HSET', sessions, slot, sealed)
return 1
