-- For wrk, with one thread. Arguments: a file of requests, each ended by a NUL, and text that every answer must hold.
local requests, turn, expected, worker = {}, 0, nil, nil
-- Global, so that done() can read them from the worker.
wrong, example = 0, ""

function setup(thread)
  worker = thread
end

function init(args)
  local file = assert(io.open(args[1], "rb"))
  for request in file:read("*a"):gmatch("%Z+") do
    requests[#requests + 1] = request
  end
  file:close()
  expected = args[2]
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function response(status, _, body)
  if status < 200 or status > 299 or not body:find(expected, 1, true) then
    wrong, example = wrong + 1, status .. " " .. body
  end
end

function done(summary)
  local errors = summary.errors
  print(("answers=%d micros=%d wrong=%d broken=%d %s"):format(summary.requests, summary.duration, worker:get("wrong"),
    errors.connect + errors.read + errors.write + errors.timeout, worker:get("example")))
end
