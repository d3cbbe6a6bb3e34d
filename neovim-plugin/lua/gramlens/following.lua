--- Keeps a view in step with its grammar.
local M = {}

local PAUSE_MS = 150
local PATIENCE_MS = 500

--- Tells the views of a change that is not one of a text, such as another method.
function M.announce()
  vim.api.nvim_exec_autocmds("User", { pattern = "GramlensChanged", modeline = false })
end

--- Calls `on_slow` if an answer takes long, so that a view can say that it is behind. Gives the function to call when
--- the answer has come.
function M.await(on_slow)
  local has_come = false
  vim.defer_fn(function()
    if not has_come then
      on_slow()
    end
  end, PATIENCE_MS)
  return function()
    has_come = true
  end
end

--- Calls `refresh` soon after anything that a view may depend on, until its buffer is unloaded.
--- Gives a function that asks for such a call.
function M.follow(buffer, refresh)
  local timer = assert(vim.uv.new_timer())
  local function soon()
    if not timer:is_closing() then
      timer:start(PAUSE_MS, 0, vim.schedule_wrap(function()
        if vim.api.nvim_buf_is_loaded(buffer) then
          refresh()
        end
      end))
    end
  end
  local group = vim.api.nvim_create_augroup("gramlens.following." .. buffer, {})
  -- Any file that the server is told of may be the grammar's scanner, or one that it imports.
  vim.api.nvim_create_autocmd({ "LspNotify", "LspAttach", "LspDetach" }, {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "gramlens" then
        soon()
      end
    end,
  })
  vim.api.nvim_create_autocmd("User", { group = group, pattern = "GramlensChanged", callback = soon })
  vim.api.nvim_create_autocmd({ "FocusGained", "BufWritePost" }, { group = group, callback = soon })
  vim.api.nvim_create_autocmd("BufWinEnter", { group = group, buffer = buffer, callback = soon })
  local width
  vim.api.nvim_create_autocmd("WinResized", {
    group = group,
    callback = function()
      local window, before = vim.fn.win_findbuf(buffer)[1], width
      width = window and vim.api.nvim_win_get_width(window)
      if width ~= before then
        soon()
      end
    end,
  })
  vim.api.nvim_create_autocmd("BufUnload", {
    group = group,
    buffer = buffer,
    callback = function()
      timer:close()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  return soon
end

return M
