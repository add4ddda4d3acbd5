-- Frees a lock only for its holder: after the lease it may be another's.
local lock, holder = KEYS[1], ARGV[1]
if redis.call('GET', lock) == holder then
  redis.call('DEL', lock)
end
return 1
