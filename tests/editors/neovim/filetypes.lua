local user = require("user")

for ending in os.getenv("ENDINGS"):gmatch("%S+") do
  user.open("empty" .. ending)
end
vim.fn.writefile({ "#define X", "%%", "s: ;" }, "defines.y")
user.open("defines.y")
vim.fn.writefile({ "; ModuleID = 'a'" }, "module.ll")
vim.cmd.edit("module.ll")
assert(vim.bo.filetype == "llvm", vim.bo.filetype)
user.passed()
