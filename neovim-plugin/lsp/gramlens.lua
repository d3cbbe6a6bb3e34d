---@type vim.lsp.Config
return {
  cmd = { "gramlens", "serve" },
  filetypes = { "yacc", "lex", "bnf", "ebnf", "lexspec", "antlr4", "lark" },
  root_markers = { "gramlens.toml", ".git" },
  -- Neovim takes edits with versions, though it does not say so.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
}
