local user = require("user")

local function is_served_as(name, token)
  vim.wait(100)
  user.equal(vim.fn.expand("%:t"), name)
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { "S -> S a | " .. token })
  user.squiggles("left-recursion")
  vim.cmd("Gramlens sentences")
  user.sees(token .. " a a")
  user.types("q")
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { "S -> a" })
  user.squiggles("")
end

vim.bo.filetype = "bnf"
user.wait("the server", function()
  return #vim.lsp.get_clients({ bufnr = 0 }) == 1
end)
vim.cmd.write("first.grammar")
is_served_as("first.grammar", "b")
vim.cmd.saveas("second.grammar")
is_served_as("second.grammar", "c")
vim.cmd.file("third.grammar")
is_served_as("third.grammar", "d")
user.passed()
