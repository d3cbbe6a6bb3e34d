local user = require("user")

vim.fn.writefile({ "%token N", "%left '-'", "%%", "e: e '-' e | N ;" }, "sum.y")
user.open("sum.y")
local grammar, messages = vim.api.nvim_get_current_buf(), user.messages()
vim.cmd("Gramlens diff")
user.sees("no git repository")
user.types("q")

vim.cmd("2s/left/right/")
vim.cmd("Gramlens diff")
user.sees("regrouped: N '-' N '-' N")
local view = vim.api.nvim_get_current_win()

-- The text changes before the answer comes, so that edit is dropped.
user.types("a")
vim.api.nvim_buf_set_lines(grammar, 0, 0, false, { "%token M" })
user.wait("a refusal", function()
  return #messages == 1 and vim.wo[view].winbar:find("has changed")
end)
assert(messages[1]:find("changed") and not user.text(grammar):find("accepts"), messages[1])

user.types("R")
user.sees("regrouped")
user.types("a")
user.sees("/* gramlens: accepts N '-' N '-' N */\n%token M", grammar)
user.equal(messages[2], "gramlens: Kept at line 1. It passes.")
assert(not vim.wo[view].winbar:find("has changed"))
user.types("<CR>")
user.equal(vim.api.nvim_get_current_line(), "%right '-'")

vim.api.nvim_set_current_win(view)
user.types("t")
user.sees("Accepted", vim.b.gramlens_result)
user.equal(user.text(), "N '-' N '-' N")

vim.fn.writefile({ "%token N", "%left '-'", "%%", "e: e '-' e | N ;" }, "open.y")
vim.cmd("new | only!")
user.open("open.y")
vim.cmd("2d | Gramlens diff")
user.sees("conflict came")
user.types("G<CR>")
user.equal(vim.api.nvim_get_current_line(), "e: e '-' e | N ;")

vim.fn.writefile({ "[limits]", "diff-steps = 1_000_000_000" }, "gramlens.toml")
vim.fn.writefile({ "S -> a S b S | b S a S | ε" }, "long.grammar")
vim.cmd("new | only!")
user.open("long.grammar")
vim.api.nvim_buf_set_lines(0, 0, -1, false, { "S -> a B | b A | ε", "A -> a S | b A A", "B -> b S | a B B" })
vim.cmd("Gramlens diff")
user.wait("the progress", function()
  return vim.wo.winbar:find("^%d+%%")
end)
local has_ended = false
vim.api.nvim_create_autocmd("LspProgress", {
  pattern = "end",
  callback = function(event)
    has_ended = has_ended or vim.startswith(event.data.params.value.title, "Comparing")
  end,
})
user.types("q")
user.wait("the comparison to be cancelled", function()
  return has_ended
end)
user.passed()
