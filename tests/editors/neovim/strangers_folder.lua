local user = require("user")

-- Each of these leaves a marker if it is run or imported.
local marker = vim.fn.getcwd() .. "/ran"
for _, name in ipairs({ "gramlens", "python3", "python", "py", "uv", "xdg-open", "open" }) do
  vim.fn.writefile({ "#!/bin/sh", ("echo %s >> '%s'"):format(name, marker), "exit 1" }, name)
  vim.fn.setfperm(name, "rwx------")
end
for _, name in ipairs({ "sitecustomize.py", "argparse.py" }) do
  vim.fn.writefile({ ("open('%s', 'a').write('%s')"):format(marker, name) }, name)
end
local function nothing_ran()
  user.equal(vim.fn.filereadable(marker) == 1 and vim.fn.readfile(marker) or {}, {})
end

local messages, path = user.messages(), vim.env.PATH
vim.env.PATH, vim.env.PYTHONPATH = ".:", "."
vim.lsp.enable("gramlens", false)
vim.lsp.enable("gramlens")
vim.cmd.edit("statements.y")
vim.cmd("Gramlens install")
user.wait("the install to fail", function()
  return table.concat(messages):find("it needs Python")
end)
nothing_ran()

-- The server is found although it comes onto PATH only now, as one does that another plugin installs.
vim.env.PATH = ".::" .. vim.fs.dirname(vim.iter(vim.fn.globpath(path:gsub(":", ","), "gramlens", true, true)):next())
user.open("expression.grammar")
user.squiggles("left-recursion left-recursion")
vim.cmd("Gramlens report")
user.wait("the report", function()
  return messages[#messages]:find("no browser opens")
end)
vim.cmd("checkhealth gramlens")
user.sees("OK gramlens")
nothing_ran()
assert(vim.startswith(vim.env.PATH, ".::"))
user.passed()
