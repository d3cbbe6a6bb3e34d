local user = require("user")

vim.cmd("help gramlens")
local folder = vim.fn.expand("%:p:h")
for _, name in ipairs(vim.fn.getcompletion("Gramlens ", "cmdline")) do
  user.move_to(":Gramlens " .. name)
end

vim.fn.mkdir("doc")
vim.uv.fs_copyfile(folder .. "/gramlens.txt", "doc/gramlens.txt")
vim.cmd.helptags("doc")
user.equal(vim.fn.readfile(folder .. "/tags"), vim.fn.readfile("doc/tags"))
user.passed()
