local user = require("user")

local messages = user.messages()

local function is_told(pattern)
  user.wait(pattern, function()
    return (messages[#messages] or ""):match(pattern) ~= nil
  end)
end

user.open("statements.y")
user.squiggles("shift-reduce shift-reduce")
user.move_to("'*' expression")
vim.cmd("resize 3 | normal! zz")
local _, choose = user.pick("")
choose()
is_told("^gramlens: changed line %d: %%left ")

user.move_to("PRINT expression")
vim.lsp.buf.rename("ELSE")
is_told("^gramlens: Not renamed: ‘statements.y’ already has something called ‘ELSE’, in line %d%.$")
vim.lsp.buf.rename("SHOW")
is_told("^gramlens: also changed statements.l; ")
user.passed()
