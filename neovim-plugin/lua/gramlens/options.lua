--- What the files in `ftplugin` and `indent` set. They take the place of Neovim's own, whichever is read first.
local M = {}

local function undo_with(variable, command)
  vim.b[variable] = vim.b[variable] and vim.b[variable] .. " | " .. command or command
end

--- `leaders` is for 'comments'.
function M.set_comments(commentstring, leaders)
  vim.b.did_ftplugin = 1
  vim.bo.commentstring, vim.bo.comments = commentstring, leaders
  vim.opt_local.formatoptions:remove("t") -- a line break can end a rule
  undo_with("undo_ftplugin", "setlocal commentstring< comments< formatoptions<")
end

function M.set_indent()
  vim.b.did_indent = 1
  vim.bo.indentexpr = "v:lua.require'gramlens.indent'.margin(v:lnum)"
  vim.bo.indentkeys = "!^F,o,O,0{,0},0=|,0=:,0=;"
  vim.bo.autoindent = true
  undo_with("undo_indent", "setlocal indentexpr< indentkeys< autoindent<")
end

return M
