local function for_coverage(name)
  return function(_, news)
    require("gramlens.coverage").on[name](news)
  end
end

---@type vim.lsp.Config
return {
  cmd = { require("gramlens.server").default_program(), "serve" },
  cmd_env = require("gramlens.programs").python_environment(),
  filetypes = require("gramlens.filetypes").NAMES,
  root_markers = { "gramlens.toml", ".git" },
  handlers = {
    ["workspace/codeLens/refresh"] = vim.lsp.codelens.enable and require("gramlens.lens").on_refresh,
    ["gramlens/outdated"] = require("gramlens.following").announce,
    ["gramlens/testing"] = for_coverage("testing"),
    ["gramlens/testResults"] = for_coverage("testResults"),
    ["gramlens/testsOutdated"] = for_coverage("testsOutdated"),
    ["gramlens/coverage"] = for_coverage("coverage"),
  },
  capabilities = {
    -- Neovim takes edits with versions, though it does not say so.
    workspace = { workspaceEdit = { documentChanges = true } },
    experimental = { gramlensOutdated = true, gramlensTests = true },
  },
}
