local user = require("user")

vim.o.columns, vim.o.lines = 80, 40
local rules = { "grammar A;", "top : (one | two | three)* last? EOF ;", "one : 'a' | 'b' ;", "two : 'b' | 'c' ;" }
vim.fn.writefile(vim.list_extend(rules, { "three : 'stop' ;", "last : 'stop' | 'return' ;" }), "A.g4")
user.open("A.g4")
user.wait("both notes", function()
  return #vim.diagnostic.get(0) == 2
end)

--- The view opens at the note under the cursor, with both of its trees in sight.
user.move_to("'stop' | 'return'")
vim.cmd("Gramlens explain")
user.wait("the view", function()
  return vim.bo.filetype == "gramlens"
end)
local seen = table.concat(vim.fn.getline("w0", "w$"), "\n")
assert(seen:find("^A.g4:6:8: .*Input: stop.*ANTLR takes +It passes over.*└─ EOF +└─ EOF"), seen)
assert(not table.concat(vim.fn.getline(1, "$")):find("LALR"))
user.passed()
