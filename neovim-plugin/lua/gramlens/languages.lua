-- Written by `python3 tasks.py docs`.
return {
  { filetype = "yacc", extensions = { "y", "yy", "ypp", "yxx", "y++", "bison" } },
  { filetype = "bnf", extensions = { "grammar", "bnf" } },
  { filetype = "ebnf", extensions = { "ebnf" } },
  { filetype = "lex", extensions = { "l", "ll", "lex", "lpp", "lxx", "l++", "flex" } },
  { filetype = "lexspec", extensions = { "lexspec" } },
  { filetype = "lark", extensions = { "lark" } },
  { filetype = "antlr4", extensions = { "g4" } },
}
