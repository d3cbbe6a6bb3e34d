--- Neovim shows a code lens only when it is told to fetch it.
local M = {}

function M.keep_fresh(buffer)
  vim.api.nvim_create_autocmd({ "DiagnosticChanged", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("gramlens.lens." .. buffer, {}),
    buffer = buffer,
    callback = function()
      if #vim.lsp.get_clients({ bufnr = buffer, name = "gramlens" }) > 0 then
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end
    end,
  })
end

return M
