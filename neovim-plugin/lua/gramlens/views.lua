--- Buffers that show the server's texts.
local server = require("gramlens.server")

local M = {}

--- The scratch buffer of that name, and whether it is new. `:Gramlens` in it acts on the buffer `grammar`.
function M.buffer(name, grammar)
  local title = "gramlens://" .. name
  local buffer = vim.iter(vim.api.nvim_list_bufs()):find(function(each)
    return vim.api.nvim_buf_get_name(each) == title
  end)
  if buffer and not vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
    buffer = nil
  end
  local is_new = not buffer
  if is_new then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, title)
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
function M.fill(name, grammar, text)
  local buffer, is_new = M.buffer(name, grammar)
  if is_new then
    vim.bo[buffer].bufhidden = "wipe"
    vim.bo[buffer].undolevels = -1
    vim.bo[buffer].filetype = "gramlens"
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the view" })
    vim.keymap.set("n", "<CR>", visit, { buffer = buffer, desc = "Go to this place in the grammar" })
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\n"))
  vim.bo[buffer].modifiable = false
  return buffer
end

--- The buffer's window, which is made if need be. Prose wraps, and tables do not.
function M.window(buffer, placement, wraps)
  local window = vim.fn.bufwinid(buffer)
  if window < 0 then
    window = vim.api.nvim_open_win(buffer, false, placement)
    local options = vim.wo[window][0]
    options.wrap, options.linebreak, options.breakindent = wraps, true, true
    options.number, options.relativenumber, options.list, options.spell = false, false, false, false
  end
  return window
end

--- Shows one of the server's texts, and then calls `on_shown` in its window.
function M.show(grammar, name, argument, on_shown)
  server.ask(grammar, "text", { name, argument }, function(text)
    local buffer = M.fill(name, grammar, text)
    vim.api.nvim_set_current_win(M.window(buffer, { split = "below" }, name == "explain"))
    if on_shown then
      on_shown()
    end
  end)
end

return M
