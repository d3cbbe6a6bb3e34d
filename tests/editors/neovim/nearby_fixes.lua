local user = require("user")

vim.fn.writefile({ "grammar G;", "list : NAME+ EOF", "NAME : [a-z]+ ;" }, "G.g4")
user.open("G.g4")
user.squiggles("syntax-error")
user.types("2G$")
local _, choose = user.pick("Add")
choose()
user.sees("list : NAME+ EOF ;")

-- They come before the cursor's own refactorings, and none is listed twice.
vim.fn.writefile({ "S -> a T | S b", "T -> c | d" }, "g.grammar")
user.open("g.grammar")
user.squiggles("left-recursion")
user.move_to("T |")
local titles
vim.ui.select = function(entries)
  titles = vim.iter(entries):map(function(each)
    return each.action.title:match("^[^:]+")
  end):totable()
end
vim.lsp.buf.code_action()
user.wait("the menu", function()
  return titles ~= nil
end)
user.equal(titles[1], "Remove left recursion from ‘S’")
user.equal(vim.fn.count(titles, titles[1]), 1)

-- An error comes before the conflict that it has caused, though that is nearer.
vim.fn.writefile({ "%token NUM PLUS", "%%", "e: NUM", " | e PLSU e { f(); }", " ;" }, "g.y")
user.open("g.y")
user.wait("both squiggles", function()
  return #vim.diagnostic.get(0, { lnum = 3 }) == 2
end)
user.types("4G$")
titles = nil
vim.lsp.buf.code_action()
user.wait("the menu", function()
  return titles ~= nil
end)
user.equal(titles[1], "Change ‘PLSU’ to ‘PLUS’")
user.passed()
