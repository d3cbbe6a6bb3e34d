--- A grammar's rules, by name.
local server = require("gramlens.server")

local M = {}

local LONGEST_WAIT_MS = 2000

function M.names(grammar)
  local client, document = server.client_of(grammar), { uri = vim.uri_from_bufnr(grammar) }
  local answer = client
    and client:request_sync("textDocument/documentSymbol", { textDocument = document }, LONGEST_WAIT_MS, grammar)
  local found = {}
  for _, symbol in ipairs(answer and answer.result or {}) do
    if symbol.kind == vim.lsp.protocol.SymbolKind.Function then
      found[symbol.name] = true
    end
  end
  return vim.tbl_keys(found)
end

return M
