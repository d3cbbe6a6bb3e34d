--- Finds programs in such a way that the current folder, which may be a stranger's, cannot supply one.
local M = {}

local IS_WINDOWS = vim.fn.has("win32") == 1
local SEPARATOR = IS_WINDOWS and ";" or ":"

--- The plugin's own folder. A program that starts there finds no module or helper of the edited project.
M.FOLDER = vim.fn.fnamemodify(vim.fn.resolve(debug.getinfo(1, "S").source:sub(2)), ":p:h:h:h")

local function is_absolute(path)
  if IS_WINDOWS then
    return path:find('^"?%a:[\\/]') ~= nil or path:find('^"?[\\/][\\/]') ~= nil
  end
  return vim.startswith(path, "/")
end

local function absolute_folders(list)
  return vim.tbl_filter(is_absolute, vim.split(list or "", SEPARATOR))
end

--- To Python too, `.` or an empty entry in its path stands for the current folder.
function M.python_environment()
  return { PYTHONPATH = table.concat(absolute_folders(vim.env.PYTHONPATH), SEPARATOR) }
end

--- Calls `action` while Neovim looks for programs only in the absolute folders of $PATH. Otherwise `.` or an empty
--- entry would stand for the current folder, and on Windows that folder would come first in any case.
function M.guarded(action, ...)
  local path, opt_out = vim.env.PATH, vim.env.NoDefaultCurrentDirectoryInExePath
  local folders = absolute_folders(path)
  vim.env.PATH = #folders > 0 and table.concat(folders, SEPARATOR) or M.FOLDER
  vim.env.NoDefaultCurrentDirectoryInExePath = "1"
  local succeeded, first, second = pcall(action, ...)
  vim.env.PATH, vim.env.NoDefaultCurrentDirectoryInExePath = path, opt_out
  assert(succeeded, first)
  return first, second
end

--- The absolute path of a program that is given by its name or by a path, or nil.
function M.find(program)
  local path = M.guarded(vim.fn.exepath, program)
  return path ~= "" and path or nil
end

return M
