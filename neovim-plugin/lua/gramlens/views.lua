--- Buffers that show the server's texts.
local rules = require("gramlens.rules")
local server = require("gramlens.server")
local wrapped = require("gramlens.wrapping").wrapped

local M = {}

function M.named(name)
  return vim.iter(vim.api.nvim_list_bufs()):find(function(each)
    return vim.api.nvim_buf_get_name(each) == "gramlens://" .. name
  end)
end

--- The scratch buffer of that name, and whether it is new. `:Gramlens` in it acts on the buffer `grammar`.
function M.buffer(name, grammar)
  local buffer = M.named(name)
  -- A session restores a buffer's name, and nothing else of it.
  if buffer and not (vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].gramlens_source) then
    vim.api.nvim_buf_delete(buffer, {})
    buffer = nil
  end
  local is_new = not buffer
  if is_new then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "gramlens://" .. name)
    vim.bo[buffer].modeline = false
  end
  vim.b[buffer].gramlens_source = grammar
  return buffer, is_new
end

--- Moves to the grammar's place that the cursor's line starts with, or else to a rule that the line names.
local function visit()
  local grammar, text = vim.b.gramlens_source, vim.api.nvim_get_current_line()
  local window = vim.fn.bufwinid(grammar)
  if window < 0 then
    return server.complain("the grammar is in no window")
  end
  local line, column = text:match(vim.pesc(vim.fs.basename(vim.api.nvim_buf_get_name(grammar))) .. ":(%d+):(%d+):")
  if line then
    vim.api.nvim_set_current_win(window)
    vim.cmd("normal! m'")
    vim.fn.setcursorcharpos(tonumber(line), tonumber(column))
  else
    rules.visit(grammar, { vim.fn.expand("<cWORD>"), vim.fn.expand("<cword>"), unpack(vim.split(text, " +")) })
  end
end

--- One buffer for each kind of view, so that asking again replaces it.
function M.view(name, grammar)
  local buffer, is_new = M.buffer(name, grammar)
  if is_new then
    vim.bo[buffer].bufhidden = "wipe"
    vim.bo[buffer].undolevels = -1
    vim.bo[buffer].modifiable = false
    vim.bo[buffer].filetype = "gramlens"
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the view" })
    vim.keymap.set("n", "<CR>", visit, { buffer = buffer, desc = "Go to this place or rule in the grammar" })
  end
  return buffer
end

function M.fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

--- The buffer's window, which is made if need be.
function M.window(buffer, placement)
  local window = vim.fn.bufwinid(buffer)
  if window < 0 then
    window = vim.api.nvim_open_win(buffer, false, placement)
    local options = vim.wo[window][0]
    options.wrap, options.list, options.spell = false, false, false
    options.number, options.relativenumber = false, false
    options.signcolumn, options.foldcolumn, options.winbar = "auto", "0", ""
  end
  return window
end

--- Opens a view of a text, and moves to it.
function M.open(name, grammar, text, has_prose)
  local buffer = M.view(name, grammar)
  local window = M.window(buffer, { split = "below" })
  M.fill(buffer, has_prose and wrapped(text, vim.api.nvim_win_get_width(window)) or vim.split(text, "\n"))
  vim.api.nvim_set_current_win(window)
  vim.fn.winrestview({ lnum = 1, col = 0, topline = 1, leftcol = 0 })
end

return M
