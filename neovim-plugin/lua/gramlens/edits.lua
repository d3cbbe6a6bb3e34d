--- Keeps an edit from landing on a text other than the one it was made for.
---
--- Neovim checks no version for formatting, for the second file of an edit, or for a buffer that has not changed since
--- it was loaded. So the server's answers are checked here, before Neovim or any other plugin sees them.
local requests = require("gramlens.requests")
local server = require("gramlens.server")
local unseen = require("gramlens.unseen")

local M = {}

local REQUEST_FAILED = -32803

--- The `changedtick` of each loaded buffer.
local function ticks()
  local found = {}
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      found[buffer] = vim.api.nvim_buf_get_changedtick(buffer)
    end
  end
  return found
end

local function is_as_on_disk(buffer)
  local path, encoding = vim.api.nvim_buf_get_name(buffer), vim.bo[buffer].fileencoding
  if vim.fn.filereadable(path) == 0 then
    return false
  end
  local on_disk = table.concat(vim.fn.readfile(path), "\n")
  if encoding ~= "" and encoding ~= "utf-8" then
    on_disk = vim.iconv(on_disk, encoding, "utf-8")
  end
  return on_disk == table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

--- Whether the server has seen the text that this document has now. `before` holds the ticks when it was asked.
local function is_current(client, document, before)
  local buffer = vim.uri_to_bufnr(document.uri)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return before[buffer] == nil
  elseif before[buffer] ~= vim.api.nvim_buf_get_changedtick(buffer) then
    return false
  elseif not client.attached_buffers[buffer] then
    return is_as_on_disk(buffer)
  end
  return type(document.version) ~= "number" or document.version >= vim.lsp.util.buf_versions[buffer]
end

local function documents_of(edit)
  return vim.tbl_map(function(change)
    return change.textDocument
  end, type(edit) == "table" and edit.documentChanges or {})
end

local function are_current(client, documents, before)
  for _, document in ipairs(documents) do
    if not is_current(client, document, before) then
      local name = vim.fs.basename(vim.uri_to_fname(document.uri))
      vim.notify(("gramlens: not applied, because the text of %s has changed"):format(name), vim.log.levels.WARN)
      return false
    end
  end
  return true
end

local function check_formatting(client, edits, params, before)
  return (#edits == 0 or are_current(client, { params.textDocument }, before)) and edits or {}
end

local function check_its_edit(client, answer, _, before)
  if not are_current(client, documents_of(answer.edit), before) then
    answer.edit = nil
  end
  return answer
end

local function check_fix(client, action, params, before)
  action = check_its_edit(client, action, params, before)
  unseen.report(action.edit or {})
  return action
end

local function check_rename(client, edit, _, before)
  edit = are_current(client, documents_of(edit), before) and edit or { documentChanges = {} }
  unseen.report(edit)
  return edit
end

--- For each request that is answered with edits, a function that gives the part of the answer that is safe to apply.
local CHECKS = {
  ["textDocument/formatting"] = check_formatting,
  ["textDocument/rangeFormatting"] = check_formatting,
  ["textDocument/rename"] = check_rename,
  ["codeAction/resolve"] = check_fix,
  ["workspace/executeCommand"] = check_its_edit,
  -- A picker may apply one of these much later, without resolving it. Neovim then checks its version unless that
  -- is 0, and any change takes a buffer's version past 1.
  ["textDocument/codeAction"] = function(_, actions)
    for _, action in ipairs(actions) do
      for _, document in ipairs(documents_of(action.edit)) do
        document.version = math.max(document.version, 1)
      end
    end
    return actions
  end,
}

local function checked(client, request, method, params, on_answer, ...)
  local check = CHECKS[method]
  if not check then
    return request(method, params, on_answer, ...)
  end
  local before = ticks()
  return request(method, params, function(failure, answer, ...)
    if method == "textDocument/rename" and failure and failure.code == REQUEST_FAILED then
      server.complain(failure.message) -- Neovim would show it as a fault, with its number
      return on_answer(nil, { documentChanges = {} }, ...)
    end
    return on_answer(failure, type(answer) == "table" and check(client, answer, params, before) or answer, ...)
  end, ...)
end

function M.guard(client)
  requests.intercept(client, checked)
end

return M
