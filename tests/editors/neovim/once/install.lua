local user = require("user")

local messages = user.messages()
vim.g.python3_host_prog = vim.fn.exepath("python3")
vim.env.PATH = vim.iter(vim.split(vim.env.PATH, ":")):filter(function(folder)
  return vim.fn.executable(folder .. "/gramlens") == 0
end):join(":")

vim.cmd.edit("expression.grammar")
user.wait("the message", function()
  return messages[1]
end)
vim.cmd("Gramlens install")
user.equal(messages, {
  "gramlens: the server is not installed; run :Gramlens install",
  "gramlens: installing the server…",
  "gramlens: the server is installed",
})
user.squiggles("left-recursion left-recursion")

-- A manager refuses to update a clone that has changes.
user.equal(vim.fn.system({ "git", "-C", vim.pack.get()[1].path, "status", "--porcelain" }), "")
user.passed()
