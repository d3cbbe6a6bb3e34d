local user = require("user")

vim.o.columns, vim.o.lines = 80, 24
vim.fn.writefile({
  "// gramlens: accepts 7",
  "%token N",
  "%%",
  "s: N | '-' N",
  " | '+' N",
  " ;",
  "spare: N ;",
}, "cov.y")
vim.fn.writefile({ "%%", "7 return N;", "[-+] return *yytext;" }, "cov.l")
user.open("cov.y")
local grammar, messages = vim.api.nvim_get_current_buf(), user.messages()

local function sees_signs(wanted, highlight)
  user.wait("the signs " .. wanted, function()
    local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace("gramlens.coverage"), 0, -1, { details = true })
    local found = vim.tbl_map(function(mark)
      return (mark[2] + 1) .. vim.trim(mark[4].sign_text)
    end, marks)
    return table.concat(found, " ") == wanted and (not highlight or marks[1][4].sign_hl_group == highlight)
  end)
end

vim.cmd("Gramlens coverage")
sees_signs("4~ 5✗ 7-", "GramlensPartlyCovered")
user.equal({ vim.api.nvim_get_current_buf(), messages[#messages] }, { grammar, "gramlens: 1 of 1 test passed" })
user.equal(vim.fn.getqflist()[1].text, "1 of 3 alternatives covered (33.3%), by 1 input")

-- The list leads to a gap, whose input is kept.
vim.cmd("silent cnext")
user.equal({ vim.fn.line("."), vim.fn.col(".") }, { 4, 8 })
assert(user.hover():find("-7", 1, true))
local _, choose = user.pick("Keep a test")
choose()
user.sees("accepts -7")
sees_signs("5✓ 6✗ 8-", "GramlensCovered")
vim.cmd("silent cnext")
user.equal(vim.fn.line("."), 6)

-- The scanner gets its signs when it is loaded, and the signs dim and move after an edit.
vim.o.hidden = true
user.open("cov.l")
sees_signs("2✓ 3✓", "GramlensCovered")
user.types("ggO<Esc>")
sees_signs("3✓ 4✓", "GramlensOutdated")
user.equal(vim.fn.getqflist({ title = 0 }).title, "Coverage, out of date: ‘cov.l’ has changed.")
vim.cmd("Gramlens coverage")
sees_signs("3✓ 4✓", "GramlensCovered")

-- The run that follows a keep also renews the failures.
user.open("cov.y")
vim.fn.append(0, "// gramlens: accepts 7 7")
vim.cmd("Gramlens coverage")
user.wait("the failure", function()
  return #vim.fn.getqflist() == 4
end)
vim.fn.setline(1, "// gramlens: accepts -7")
vim.fn.cursor(7, 4)
select(2, user.pick("Keep a test"))()
sees_signs("7✓ 8✓ 10-", "GramlensCovered")
user.equal(#vim.fn.getqflist(), 2)

vim.cmd("Gramlens coverage")
vim.cmd("Gramlens coverage cancel")
user.equal(messages[#messages], "gramlens: cancelled")
vim.cmd("Gramlens coverage clear")
sees_signs("")
user.equal(vim.fn.getqflist(), {})

user.passed()
