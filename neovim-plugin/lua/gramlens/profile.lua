--- `:Gramlens profile`: what each decision does on some files, or on those of the setting `inputs`.
local texts = require("gramlens.texts")

local M = {}

--- The files that a word names. Only wildcards are expanded, so that a backtick in a name runs nothing.
local function files_of(word)
  local path = vim.fs.abspath(word)
  local found = not vim.uv.fs_stat(path) and not word:find("`", 1, true) and vim.fn.glob(path, true, true) or {}
  return #found > 0 and found or { path }
end

function M.run(grammar, argument)
  local paths = {}
  for word in argument:gsub("\\ ", "\0"):gmatch("[^ ]+") do
    vim.list_extend(paths, files_of((word:gsub("%z", " "))))
  end
  texts.open("profile", grammar, table.concat(paths, "\n"))
end

function M.files(_, lead)
  local names = lead:find("`", 1, true) and {} or vim.fn.getcompletion(lead, "file")
  return vim.tbl_map(function(name)
    return (name:gsub(" ", "\\ "))
  end, names)
end

return M
