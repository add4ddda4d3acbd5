-- Removes a session and returns it, so that exactly one caller revokes its latest tokens.
local sessions, slot = KEYS[1], ARGV[1]
local sealed = redis.call('HGET', sessions, slot)
redis.call('HDEL', sessions, slot)
return sealed
