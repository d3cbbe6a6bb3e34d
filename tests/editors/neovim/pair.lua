local user = require("user")

user.open("statements.y")
user.squiggles("shift-reduce shift-reduce")
user.wait("colours", function()
  user.move_to("PRINT expression")
  local token = (vim.lsp.semantic_tokens.get_at_pos() or {})[1]
  return token and token.type == "enumMember"
end)
vim.lsp.buf.rename("SHOW")
user.sees("  : SHOW expression")
user.sees('"print"   return SHOW;', vim.fn.bufnr("statements.l"))

vim.lsp.buf.definition()
user.wait("the scanner's rule", function()
  return vim.api.nvim_get_current_line():find('"print"', 1, true) == 1
end)
user.passed()
