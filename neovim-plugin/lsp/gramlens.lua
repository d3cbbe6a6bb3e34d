---@type vim.lsp.Config
return {
  cmd = { require("gramlens.server").default_program(), "serve" },
  filetypes = require("gramlens.filetypes").NAMES,
  root_markers = { "gramlens.toml", ".git" },
  -- Neovim takes edits with versions, though it does not say so.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
}
