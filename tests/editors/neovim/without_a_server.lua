local user = require("user")

vim.env.PATH = ""
vim.o.expandtab, vim.o.shiftwidth = true, 2
local messages = user.messages()

-- Each text is typed without its margins, and must come out with them.
local FILES = {
  {
    name = "g.y",
    text = [[
%%
sum: sum '{' term {
  if (a) {
    b($1 || d);
  }
  else if (b)
  {
    while (c)
      if (d)
        e();
    f();
  }
}
   | term
   ;
term
  : NUMBER
  | "//" sum "{" sum
  ;]],
    colours = {
      ["//"] = "String",
      ["if"] = "Statement",
      ["$1"] = "Special",
      ["\\^term"] = "Function",
      ["sum\\$"] = "yaccRules",
    },
    commented = "// %%",
  },
  {
    name = "s.l",
    text = [[
%%
"{" {
  return OPEN;
}
; return END;]],
    colours = { ["return"] = "Statement" },
    commented = " /* %% */",
  },
  {
    name = "G.g4",
    text = [[
sum
  : term ('+' term
         | '/*' term)
  | NAME
  ;
SIGN:
  [:{(]
  | '.'
  ;
NAME : [a-z]+
     | '_'
     ;]],
    colours = { sum = "Function", ["'/*'"] = "String", NAME = "Constant" },
    commented = "// sum",
  },
  {
    name = "g.grammar",
    text = [[
E' → + T E'
   | ε
T -> ( E
   | id]],
    colours = { ["E'"] = "Function", ["ε"] = "Statement", ["+ T"] = "" },
    commented = "# E' → + T E'",
  },
  {
    name = "g.ebnf",
    text = [[
list = "[" item "]"
     | item ;
item = "x" ;]],
    colours = { list = "Function", ['"x"'] = "String" },
    commented = '(* list = "[" item "]" *)',
  },
  {
    name = "g.lark",
    text = [[
?sum: sum "+" WORD
    | WORD
WORD: /[a-z#]+/]],
    colours = { sum = "Function", ["#"] = "String", WORD = "Constant" },
    commented = '// ?sum: sum "+" WORD',
  },
  {
    name = "s.lexspec",
    text = "IF = 'if'",
    colours = { IF = "Function", ["'if'"] = "String" },
    commented = "# IF = 'if'",
  },
}

local function colour_at(part)
  user.move_to(part)
  return vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), true)), "name")
end

local seen = {}
for _, file in ipairs(FILES) do
  vim.cmd.edit(file.name)
  table.insert(seen, vim.bo.filetype)
  user.types("i" .. file.text:gsub("\n +", "\n"):gsub("\n", "<CR>") .. "<Esc>")
  user.equal(user.text(), file.text)
  for part, colour in pairs(file.colours) do
    user.equal({ part, colour_at(part) }, { part, colour })
  end
  user.types("gg=G")
  user.equal(user.text(), file.text)
  user.types("gggcc")
  user.equal(vim.fn.getline(1), file.commented)
  user.types("gcc")
  user.equal(user.text(), file.text)
end
vim.o.shiftwidth = 8
vim.cmd.buffer("g.y")
user.types("GOa {<CR>b")
user.equal(vim.fn.getline("."), "    b") -- by the file's own step, which is 2

vim.cmd.edit("continued.ebnf")
user.types("ia = b ;<CR>bb = c<CR>d<CR>e ;<CR>c = d ;<Esc>")
user.equal(vim.fn.getline(1, "$"), { "a = b ;", "bb = c", "     d", "     e ;", "c = d ;" })

vim.cmd.edit("wide.y")
vim.fn.setline(1, { "a:    b", "      | d" })
user.types("o| c<Esc>")
user.equal(vim.fn.getline(2), "      | c")

vim.cmd.edit("unended.y")
user.types("ia: b<CR>| c<CR><CR>b: d<Esc>")
user.equal(vim.fn.getline(1, "$"), { "a: b", " | c", "", "b: d" })

vim.cmd.edit("actions.y")
vim.fn.setline(1, { "%%", "a:", "  b", "    {", "      if (c)", "      {", "      }", "    }", "| d" })
user.types("Go{<CR>e;<CR>}<Esc>")
user.equal(vim.fn.getline(10, "$"), { "    {", "      e;", "    }" })

vim.cmd.edit("kept.g4")
vim.fn.setline(1, { "a : b", "      | c", ";", "d : e", "| f" })
user.types("gg=GGo;<Esc>")
user.equal(vim.fn.getline(1, "$"), { "a : b", "      | c", ";", "d : e", "  | f", ";" })

local coloured = vim.tbl_filter(function(filetype)
  return #vim.api.nvim_get_runtime_file("syntax/" .. filetype .. ".vim", false) > 0
end, vim.lsp.config.gramlens.filetypes)
user.equal(vim.fn.sort(seen), vim.fn.sort(coloured))

vim.wait(50)
user.equal(messages, { "gramlens: the server is not installed; run :Gramlens install" })
vim.cmd("Gramlens install")
assert(messages[3]:find("the server was not installed: it needs Python 3.11", 1, true), messages[3])

vim.cmd("help gramlens")
user.sees("*gramlens*")
user.passed()
