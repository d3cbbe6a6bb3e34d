---@type vim.lsp.Config
return {
  cmd = { require("gramlens.server").default_program(), "serve" },
  cmd_env = require("gramlens.programs").python_environment(),
  filetypes = require("gramlens.filetypes").NAMES,
  root_markers = { "gramlens.toml", ".git" },
  handlers = {
    ["workspace/codeLens/refresh"] = vim.lsp.codelens.enable and require("gramlens.lens").on_refresh,
    ["gramlens/outdated"] = require("gramlens.following").announce,
  },
  capabilities = {
    -- Neovim takes edits with versions, though it does not say so.
    workspace = { workspaceEdit = { documentChanges = true } },
    experimental = { gramlensOutdated = true },
  },
}
