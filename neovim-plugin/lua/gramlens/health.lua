--- `:checkhealth gramlens`.
local M = {}

function M.check()
  vim.health.start("gramlens")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed")
    return
  end
  local command = vim.lsp.config.gramlens.cmd
  if type(command) ~= "table" or vim.fn.executable(command[1]) == 0 then
    vim.health.error("The gramlens command is not found", "See :help gramlens-install")
    return
  end
  local done = vim.system({ command[1], "--version" }, { text = true }):wait(10000)
  if done.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(done.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error("gramlens does not start: " .. vim.trim(done.stderr or ""))
  end
  vim.health.info(("%d server(s) running"):format(#vim.lsp.get_clients({ name = "gramlens" })))
end

return M
