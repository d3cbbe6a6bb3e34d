--- Stands between Neovim and the server, so that an answer can be changed before Neovim or any other plugin sees it.
local M = {}

local interceptors = setmetatable({}, { __mode = "k" })

--- Sends a client's requests through `interceptor(client, request, method, params, on_answer, ...)`. A client attaches
--- to many buffers, and gets each interceptor once.
function M.intercept(client, interceptor)
  interceptors[client] = interceptors[client] or {}
  if interceptors[client][interceptor] then
    return
  end
  interceptors[client][interceptor] = true
  local request = client.rpc.request
  client.rpc.request = function(...)
    return interceptor(client, request, ...)
  end
end

return M
