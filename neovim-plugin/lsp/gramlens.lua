---@type vim.lsp.Config
return {
  cmd = { "gramlens", "serve" },
  filetypes = { "yacc", "bnf", "ebnf" },
  root_markers = { "gramlens.toml", ".git" },
}
