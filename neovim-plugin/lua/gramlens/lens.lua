--- The verdict's code lens. Neovim 0.12 keeps a lens fresh once it is enabled; 0.11 fetches one only when told to.
local M = {}

function M.refresh(buffer)
  if vim.g.gramlens_code_lens == false or #vim.lsp.get_clients({ bufnr = buffer, name = "gramlens" }) == 0 then
    return
  elseif vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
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
