-- For wrk: the requests that the demo sends itself, in the same shares, but as fast as it answers.
local tenants = { "acme", "globex", "initech" }
local sent = 0

function request()
  sent = sent + 1
  local tenant = tenants[math.floor(sent / 6) % #tenants + 1]
  if sent % 6 == 0 then
    return wrk.format("POST", "/passwords?password=secret" .. sent, nil, "")
  elseif sent % 6 == 1 then
    return wrk.format("GET", "/report?tenant=" .. tenant)
  end
  local order = string.format("/orders?tenant=%s&product=%d&quantity=%d", tenant, sent % 500 + 1, sent % 19 + 1)
  return wrk.format("POST", order, nil, "")
end
