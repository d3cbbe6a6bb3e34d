---@type vim.lsp.Config
return {
  cmd = { require("gramlens.server").default_program(), "serve" },
  filetypes = require("gramlens.filetypes").NAMES,
  root_markers = { "gramlens.toml", ".git" },
  handlers = { ["workspace/codeLens/refresh"] = vim.lsp.codelens.enable and require("gramlens.lens").on_refresh },
  -- Neovim takes edits with versions, though it does not say so.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
}
