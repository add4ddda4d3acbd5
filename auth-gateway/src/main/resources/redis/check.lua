-- Follows window.lua. For each check, KEYS: decisions, requests. ARGV: key id, whether to count the request.
-- Returns for each: the entry or nil, the ms until it expires, the requests so far or 0, the ms left in the window.
local reply = {}
for i = 1, #KEYS, 2 do
  local entry = redis.call('HGET', KEYS[i], ARGV[i])
  local life, used, left = 0, 0, 0
  if entry then
    life = redis.call('PTTL', KEYS[i])
    local max, window = string.match(entry, '^(%d+) (%d+) ')
    if max ~= '0' and ARGV[i + 1] == 'true' then
      used, left = count(KEYS[i + 1], max, window)
    end
  end
  local at = 2 * i - 1
  reply[at], reply[at + 1], reply[at + 2], reply[at + 3] = entry, life, used, left
end
return reply
