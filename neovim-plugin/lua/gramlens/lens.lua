--- The verdict's code lens. Neovim 0.12 keeps a lens fresh once it is enabled; 0.11 fetches one only when told to.
local M = {}

--- After an edit Neovim asks within 200 ms, and replaces the lens with no flicker. It is given time for that.
local AFTER_NEOVIM_MS = 400
local timers = vim.defaulttable(function()
  return vim.uv.new_timer()
end)

function M.refresh(buffer)
  if vim.g.gramlens_code_lens == false or #vim.lsp.get_clients({ bufnr = buffer, name = "gramlens" }) == 0 then
    return
  elseif vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
end

local function title_of(lens)
  return lens and lens.command.title
end

local function redraw_if_changed(client, buffer)
  local tick, params = vim.b[buffer].changedtick, { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  client:request("textDocument/codeLens", params, function(_, lenses)
    if lenses and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick then
      local held = vim.lsp.codelens.get({ bufnr = buffer, client_id = client.id })[1]
      if vim.lsp.codelens.is_enabled({ bufnr = buffer }) and title_of(held and held.lens) ~= title_of(lenses[1]) then
        vim.lsp.codelens.enable(false, { bufnr = buffer })
        vim.lsp.codelens.enable(true, { bufnr = buffer })
      end
    end
  end, buffer)
end

--- Handles `workspace/codeLens/refresh`, which Neovim 0.12 ignores for a buffer that has ever been edited. Yet a verdict
--- also changes with the method, with another file, and when a slow analysis ends.
function M.on_refresh(_, _, context)
  timers[context.client_id]:start(AFTER_NEOVIM_MS, 0, vim.schedule_wrap(function()
    local client = vim.lsp.get_client_by_id(context.client_id)
    for buffer in pairs(client and client.attached_buffers or {}) do
      if vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.codelens.is_enabled({ bufnr = buffer }) then
        redraw_if_changed(client, buffer)
      end
    end
  end))
  return vim.NIL
end

function M.keep_fresh(buffer)
  if vim.lsp.codelens.enable then
    return M.refresh(buffer)
  end
  vim.api.nvim_create_autocmd({ "DiagnosticChanged", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("gramlens.lens." .. buffer, {}),
    buffer = buffer,
    callback = function()
      M.refresh(buffer)
    end,
  })
end

return M
