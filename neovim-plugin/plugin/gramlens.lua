if vim.g.loaded_gramlens then
  return
end
vim.g.loaded_gramlens = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("gramlens needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

-- A manager adds a plugin's `after` to 'runtimepath', but a line in `init.lua` does not. The user's own stays last.
local after = vim.fs.normalize(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h") .. "/after")
local paths = vim.opt.runtimepath:get()
if not vim.list_contains(vim.tbl_map(vim.fs.normalize, paths), after) then
  local users = vim.fn.index(paths, vim.fs.joinpath(vim.fn.stdpath("config"), "after"))
  table.insert(paths, users >= 0 and users + 1 or #paths + 1, after)
  vim.opt.runtimepath = paths
end

require("gramlens.filetypes").register()
vim.lsp.enable("gramlens")

vim.api.nvim_create_user_command("Gramlens", function(call)
  require("gramlens.command").run(call.args)
end, {
  nargs = "*",
  desc = "Show the sets, tables or conflicts of this grammar",
  complete = function(lead, line)
    return require("gramlens.command").complete(lead, line)
  end,
})

local group = vim.api.nvim_create_augroup("gramlens", {})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = require("gramlens.filetypes").NAMES,
  callback = vim.schedule_wrap(function()
    require("gramlens.server").start_if_found()
    local absence = require("gramlens.server").absence()
    if absence then
      vim.notify_once("gramlens: " .. absence, vim.log.levels.WARN)
    end
  end),
})

vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "gramlens" then
      require("gramlens.edits").guard(client)
      require("gramlens.nearby").widen(client)
      require("gramlens.lens").keep_fresh(event.buf)
      require("gramlens.renaming").follow(event.buf)
    end
  end,
})

-- A session restores a view's window and its name, and nothing of what it showed.
vim.api.nvim_create_autocmd("SessionLoadPost", {
  group = group,
  callback = vim.schedule_wrap(function()
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      if vim.startswith(vim.api.nvim_buf_get_name(buffer), "gramlens://") and not vim.b[buffer].gramlens_source then
        vim.api.nvim_buf_delete(buffer, { force = true })
      end
    end
  end),
})
