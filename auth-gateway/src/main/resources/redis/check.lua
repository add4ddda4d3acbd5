-- KEYS: decisions, requests. ARGV: key id, 1 to count the request.
-- Returns nothing on a miss, else "<requests so far, or 0 if not counted> <ms left in the window> <decision>".
-- One string, because Redis 6 sends each table of a pipeline with a system call of its own.
local entry = redis.call('HGET', KEYS[1], ARGV[1])
if not entry then
  return false
end
local max, window, from = string.match(entry, '^(%d+) (%d+) ()')
local used, left = 0, 0
if max ~= '0' and ARGV[2] == '1' then
  -- As in count.lua.
  used = redis.call('HINCRBY', KEYS[2], max .. '/' .. window, 1)
  left = redis.call('PTTL', KEYS[2])
  if used == 1 or left > tonumber(window) then
    left = tonumber(window)
    redis.call('PEXPIRE', KEYS[2], window)
  end
end
return string.format('%d %d ', used, left) .. string.sub(entry, from)
