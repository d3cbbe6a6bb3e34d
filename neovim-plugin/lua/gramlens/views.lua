--- Buffers that show the server's texts.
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
  if buffer and not vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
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

--- Moves to the grammar's place that the cursor's line starts with.
local function visit()
  local line, column = vim.api.nvim_get_current_line():match("^.-:(%d+):(%d+): ")
  local window = vim.fn.bufwinid(vim.b.gramlens_source)
  if line and window > 0 then
    vim.api.nvim_set_current_win(window)
    vim.cmd("normal! m'")
    vim.fn.setcursorcharpos(tonumber(line), tonumber(column))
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
    vim.keymap.set("n", "<CR>", visit, { buffer = buffer, desc = "Go to this place in the grammar" })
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
    options.wrap, options.number, options.relativenumber, options.list, options.spell = false, false, false, false, false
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
