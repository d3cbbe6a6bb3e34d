local user = require("user")

user.open("expression.grammar")
vim.cmd("Gramlens try")
vim.cmd("mksession saved.vim | %bwipeout!")
vim.cmd.source("saved.vim")
user.wait("the grammar alone", function()
  return #vim.api.nvim_list_wins() == 1 and vim.fn.expand("%:t") == "expression.grammar"
end)
user.passed()
