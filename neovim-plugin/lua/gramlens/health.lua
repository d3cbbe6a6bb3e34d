--- `:checkhealth gramlens`.
local M = {}

function M.check()
  vim.health.start("gramlens")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed")
    return
  end
  local command, absence = vim.lsp.config.gramlens.cmd, require("gramlens.server").absence()
  if absence then
    vim.health.error("gramlens: " .. absence, "See :help gramlens-install")
    return
  elseif type(command) ~= "table" then
    vim.health.info("The server is started by a function of your own")
    return
  end
  local programs = require("gramlens.programs")
  local program = programs.find(command[1])
  local done = vim.system({ program, "--version" }, { text = true, cwd = programs.FOLDER }):wait(10000)
  if done.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(done.stdout), program))
  else
    vim.health.error("gramlens does not start: " .. vim.trim(done.stderr or ""), "Run :Gramlens install")
  end
  vim.health.info(("%d server(s) running"):format(#vim.lsp.get_clients({ name = "gramlens" })))
end

return M
