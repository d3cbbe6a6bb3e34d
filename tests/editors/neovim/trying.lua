local user = require("user")

user.open("statements.y")
local grammar, grammar_window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()
user.squiggles("shift-reduce shift-reduce")

for _, step in ipairs({ { "'*' expression", "statements.y:12:5: " }, { "THEN statement", "statements.y:6:5: " } }) do
  user.move_to(step[1])
  vim.cmd("Gramlens explain")
  user.wait(step[2], function()
    return vim.startswith(vim.fn.getline("w0"), step[2])
  end)
  user.equal(vim.fn.search("\\%>80v.", "n"), 0)
  user.types("<CR>")
  user.equal(("statements.y:%d:%d: "):format(vim.fn.line("."), vim.fn.col(".")), step[2])
  vim.cmd.only()
end

vim.ui.select = function(entries, options, choose)
  choose(vim.iter(entries):find(function(each)
    return vim.startswith(options.format_item(each), "try ")
  end))
end
vim.cmd("Gramlens")
local input, result = vim.api.nvim_get_current_buf(), vim.fn.winbufnr(vim.fn.winnr("l"))

local function marks()
  return vim.tbl_map(function(each)
    return vim.api.nvim_buf_get_text(input, each.lnum, each.col, each.end_lnum, each.end_col, {})[1]
  end, vim.diagnostic.get(input))
end

user.sees("Type an input", result)
user.equal(marks(), {})

user.types("iif 1 then<CR>print (2 33)<Esc>")
user.sees("2:10: Unexpected ‘33’", result)
user.equal(marks(), { "33" })
assert(vim.diagnostic.config(nil, vim.diagnostic.get(input)[1].namespace).update_in_insert)

vim.cmd.wincmd("l")
user.move_to("2:10:")
user.types("<CR>")
user.equal({ vim.api.nvim_get_current_buf(), vim.fn.line("."), vim.fn.col(".") }, { input, 2, 10 })

vim.api.nvim_buf_set_lines(grammar, 11, 11, false, { "  | NUMBER NUMBER" })
user.sees("Accepted", result)
local title = vim.api.nvim_eval_statusline(vim.wo.winbar, { use_winbar = true }).str
assert(title:match("^Input for statements.y +Accepted$"), title)
user.equal(marks(), {})

vim.cmd.wincmd("l")
user.move_to("─ expression")
user.types("0<CR>")
user.wait("the rule", function()
  return vim.api.nvim_get_current_win() == grammar_window and vim.fn.getline(".") == "expression"
end)

user.equal(vim.fn.getcompletion("Gramlens try ", "cmdline"), { "expression", "statement" })
vim.cmd("Gramlens try expression")
user.sees("1:1: Unexpected ‘if’", result)

vim.cmd.quit()
user.wait("the grammar alone", function()
  return vim.deep_equal(vim.api.nvim_list_wins(), { grammar_window })
end)
vim.cmd("Gramlens try")
user.equal(user.text(), "if 1 then\nprint (2 33)")
user.sees("1:1: Unexpected ‘if’", vim.fn.winbufnr(vim.fn.winnr("l")))

vim.api.nvim_buf_set_lines(grammar, 11, 11, false, { "  | /* NUMBER" })
user.sees("see statements.y:", vim.fn.winbufnr(vim.fn.winnr("l")))
user.types("<C-w>lgg<CR>")
user.equal(vim.fn.getline("."), "  | /* NUMBER")
user.types("dd<C-w>j<C-w>h")

vim.cmd.quit()
user.open("statements.l")
vim.cmd("Gramlens try")
user.types("iprint 1<Esc>")
user.sees('1:7  NUMBER  "1"', vim.fn.winbufnr(vim.fn.winnr("l")))

local drawn = "a b c d e f g h i j k l m n o p q r s\n└─────────────── x ─────────────────┘"
local wrapped = require("gramlens.wrapping").wrapped(" The prose of this line is wider than that.\n" .. drawn, 30)
user.equal(table.concat(wrapped, "\n"), " The prose of this line is\n   wider than that.\n" .. drawn)
user.passed()
