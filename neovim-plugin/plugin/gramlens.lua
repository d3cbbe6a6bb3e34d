if vim.g.loaded_gramlens then
  return
end
vim.g.loaded_gramlens = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("gramlens needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

require("gramlens.filetypes").register()
vim.lsp.enable("gramlens")
