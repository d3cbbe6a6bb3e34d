local user = require("user")

vim.o.columns, vim.o.lines = 80, 24
vim.o.scrolloff = 5

local function title()
  return vim.api.nvim_eval_statusline(vim.wo.winbar, { use_winbar = true }).str
end

local function open(command, part)
  vim.cmd("Gramlens " .. command)
  user.wait(command, function()
    return vim.bo.filetype == "gramlens"
  end)
  user.sees(part)
end

local function colour_of(part)
  user.move_to(part)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name")
end

user.open("expression.grammar")
local grammar = vim.api.nvim_get_current_buf()
local last_rule = vim.fn.search("^F →") - 1

-- A view takes the lines that it needs, and follows the grammar.
open("sets", "( id")
user.equal({ title(), vim.api.nvim_win_get_height(0) }, { "expression.grammar · sets", vim.fn.line("$") + 1 })
vim.api.nvim_buf_set_lines(grammar, last_rule, last_rule + 1, false, { "F → ( E ) | id | num" })
user.sees("( id num")
vim.api.nvim_buf_set_lines(grammar, last_rule, last_rule + 1, false, { "F → /* id" })
user.wait("a warning", function()
  return vim.startswith(title(), "Out of date: ")
end)
user.sees("( id num")
vim.api.nvim_buf_set_lines(grammar, last_rule, last_rule + 1, false, { "F → ( E ) | F / id | id" })
user.wait("the title", function()
  return title() == "expression.grammar · sets"
end)
user.types("q")

for command, answer in pairs({ ["table lalr2"] = "no method ‘lalr2’", ["sentences EE"] = "no rule ‘EE’" }) do
  open(command, answer)
  user.types("q")
end
open("table ll1", "LL(1) table")
user.equal(colour_of("E → E + T / E → T"), "gramlensConflict")
user.types("q")
open("table", "ACTION")
vim.cmd("Gramlens method slr")
user.sees("SLR(1) ACTION and GOTO")
user.equal(colour_of("F / id"), "")

-- The header stays in sight, above the columns that it names.
local header = vim.fn.getline(vim.fn.search("^State  "))
vim.fn.winrestview({ lnum = vim.fn.line("$"), topline = vim.fn.line("$") - 3, col = 6, leftcol = 6 })
user.equal(title(), "State │" .. header:sub(14))
user.types("q")

open("parse id id", "Rejected")
assert(vim.startswith(vim.fn.getline(1), "Rejected") and not user.text():find("`"), user.text())
user.types("q")

-- Both parses of a conflict are in sight at once.
user.open("statements.y")
user.move_to("THEN statement")
open("explain", "dangling else.")
local seen = table.concat(vim.fn.getline("w0", vim.fn.line("w0") + vim.fn.winheight(0) - 1), "\n")
assert(seen:find("Reduce .*┘.*Shift .*┘$"), seen)
for _, step in ipairs({ { "]]", "statements.y:12:" }, { "[[", "statements.y:6:" } }) do
  user.types(step[1])
  assert(vim.startswith(vim.fn.getline("w0"), step[2]), vim.fn.getline("w0"))
end
user.types("q")
open("table", "ACTION")
user.equal(colour_of("s17/r2"), "gramlensConflict")

-- <CR> finds a token in the scanner, and brings back a grammar that has left its window.
user.move_to("PRINT")
user.types("<CR>")
user.wait("the scanner's rule", function()
  return vim.startswith(vim.fn.getline("."), '"print"')
end)
vim.cmd.wincmd("j")
user.move_to("expression → NUMBER")
user.types("<CR>")
user.wait("the rule", function()
  return vim.fn.getline(".") == "expression"
end)
user.equal(#vim.api.nvim_list_wins(), 2)

-- A view opens below the grammar, and `q` leads back to where it was asked for.
vim.cmd("only | Gramlens try")
local input = vim.api.nvim_get_current_win()
open("sets", "FOLLOW")
user.equal({ vim.fn.winnr(), vim.fn.winwidth(0) }, { 2, 80 })
user.types("q")
user.equal(vim.api.nvim_get_current_win(), input)
open("sets", "FOLLOW")
vim.cmd.only()
user.types("q")
user.equal(vim.fn.expand("%:t"), "statements.y")

-- A view that is open in two tabs has its title in both, and tells of a grammar that has gone.
open("sets", "FOLLOW")
vim.cmd.tabnew()
user.open("expression.grammar")
open("sets", "( id")
user.equal(title(), "expression.grammar · sets")
vim.cmd.bdelete({ grammar, bang = true })
vim.cmd.tabfirst()
user.wait("a warning", function()
  return title() == "Out of date: the grammar has been closed"
end)

local row = require("gramlens.wrapping").wrapped("SLR(1)  no  After this, the parser cannot choose.", 34)
user.equal(row, { "SLR(1)  no  After this, the parser", "            cannot choose." })
user.passed()
