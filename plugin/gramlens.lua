-- Makes the repository itself a Neovim plugin, for managers that take only a URL. The plugin is in `neovim-plugin`.
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local folder = root .. "/neovim-plugin"

-- Where a manager would put it: after the user's own files, and before Neovim's.
local paths = vim.opt.runtimepath:get()
table.insert(paths, math.min(2, #paths + 1), folder)
vim.opt.runtimepath = paths
dofile(folder .. "/plugin/gramlens.lua")
