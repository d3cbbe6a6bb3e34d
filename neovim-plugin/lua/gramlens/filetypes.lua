local M = {}

--- Neovim takes any `.y` file with a `#define` near its top for Racc.
local function yacc_or_racc(_, buffer)
  for _, line in ipairs(buffer and vim.api.nvim_buf_get_lines(buffer, 0, 100, false) or {}) do
    if line:match("^%s*%%") then
      return "yacc"
    elseif line:match("^class%s+%u[%w_:]*%s*$") then
      return "racc"
    end
  end
  return "yacc"
end

function M.register()
  local extension = { y = yacc_or_racc, grammar = "bnf", bnf = "bnf", ebnf = "ebnf" }
  for _, ending in ipairs({ "yy", "ypp", "yxx", "y++", "bison" }) do
    extension[ending] = "yacc"
  end
  vim.filetype.add({ extension = extension })
end

return M
