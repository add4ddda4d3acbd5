-- Counts a request. Returns the requests so far, and the ms left in the window.
local function count(key, max, window)
  -- Counted under the limit's own name, so that a new limit opens a new window at once.
  local used = redis.call('HINCRBY', key, max .. '/' .. window, '1')
  local left = redis.call('PTTL', key)
  -- More than a window is left only if a longer limit came and went.
  if used == 1 or left > tonumber(window) then
    left = tonumber(window)
    redis.call('PEXPIRE', key, window)
  end
  return used, left
end
