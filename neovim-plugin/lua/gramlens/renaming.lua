--- Tells the server of a buffer's new name. Neovim does not after `:file`, nor at the first `:write` of a buffer that had
--- no name. That write also removes the buffer's own autocommands, so the one here is global.
local server = require("gramlens.server")

local M = {}

--- The URI under which the server knows each buffer.
local opened = {}

local function reopen_if_renamed(buffer)
  local client, old_uri = vim.api.nvim_buf_is_loaded(buffer) and server.client_of(buffer), opened[buffer]
  if not client or old_uri == vim.uri_from_bufnr(buffer) then
    return
  end
  vim.lsp.buf_detach_client(buffer, client.id)
  client:notify("textDocument/didClose", { textDocument = { uri = old_uri } })
  if vim.list_contains(client.config.filetypes or { vim.bo[buffer].filetype }, vim.bo[buffer].filetype) then
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

function M.follow(buffer)
  opened[buffer] = vim.uri_from_bufnr(buffer)
end

vim.api.nvim_create_autocmd({ "BufFilePost", "BufWritePost" }, {
  group = vim.api.nvim_create_augroup("gramlens.renaming", {}),
  callback = function(event)
    if opened[event.buf] then
      vim.schedule(function() -- the new name may bring another file type, which is set later
        reopen_if_renamed(event.buf)
      end)
    end
  end,
})

return M
