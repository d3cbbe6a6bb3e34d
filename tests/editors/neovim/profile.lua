local user = require("user")

vim.o.columns, vim.o.lines = 80, 40
vim.fn.mkdir("in put")
vim.fn.writefile({ "grammar P;", "top : s+ EOF ;", "s : a", "  | b ;", "a : 'x' ;", "b : 'x' | 'y' ;" }, "P.g4")
vim.fn.writefile({ "yyx" }, "in put/one.txt", "b")
vim.fn.writefile({ "y" }, "in put/two.txt", "b")
user.open("P.g4")
local grammar = vim.api.nvim_get_current_buf()

local function open(argument, part)
  vim.cmd("Gramlens profile " .. argument)
  user.wait("the view", function()
    return vim.bo.filetype == "gramlens"
  end)
  user.sees(part)
end

open("", "There is no input to profile")
user.types("q")
user.equal(vim.fn.getcompletion("Gramlens profile in", "cmdline"), { [[in\ put/]], "init.lua" })

open([[in\ put/*.txt]], "on 2 inputs")
local view = vim.api.nvim_get_current_win()
user.sees("‘b’ (line 4) lost to ‘a’ (line 3)")
user.move_to("P.g4:3:1")
user.types("<CR>")
user.equal({ vim.api.nvim_get_current_buf(), vim.fn.line(".") }, { grammar, 3 })

-- The view leads to the input, and follows it when it is saved.
vim.api.nvim_set_current_win(view)
user.move_to("at in put/one.txt:1:3")
user.types("<CR>")
user.equal({ vim.fn.expand("%:t"), vim.fn.col(".") }, { "one.txt", 3 })
vim.fn.setline(1, "yy")
vim.cmd("set nofixeol | silent write")
user.sees("none ambiguous", vim.api.nvim_win_get_buf(view))

user.passed()
