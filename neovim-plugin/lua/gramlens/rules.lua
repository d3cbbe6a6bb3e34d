--- A grammar's rules, by name.
local server = require("gramlens.server")

local M = {}

local LONGEST_WAIT_MS = 2000

--- Each name with the LSP location of its first definition.
local function locations(grammar, client)
  local document = { uri = vim.uri_from_bufnr(grammar) }
  local answer = client
    and client:request_sync("textDocument/documentSymbol", { textDocument = document }, LONGEST_WAIT_MS, grammar)
  local found = {}
  for _, symbol in ipairs(answer and answer.result or {}) do
    if symbol.kind == vim.lsp.protocol.SymbolKind.Function and not found[symbol.name] then
      found[symbol.name] = { uri = document.uri, range = symbol.selectionRange }
    end
  end
  return found
end

function M.names(grammar)
  return vim.tbl_keys(locations(grammar, server.client_of(grammar)))
end

--- Moves to the first of these names that has a rule, if any has.
function M.visit(grammar, names)
  local client = server.client_of(grammar)
  local known = locations(grammar, client)
  for _, name in ipairs(names) do
    if known[name] then
      return vim.lsp.util.show_document(known[name], client.offset_encoding, { reuse_win = true })
    end
  end
end

return M
