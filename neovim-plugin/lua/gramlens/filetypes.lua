local M = {}

M.NAMES = { "yacc", "lex", "bnf", "ebnf", "lexspec", "antlr4", "lark" }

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

--- LLVM and Lisp use flex's extensions too.
local function lex_or(other)
  return function(_, buffer)
    local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 5000, false) or {}
    for _, line in ipairs(lines) do
      if line:match("^%%[%%{]") or line:match("^%%option") then
        return "lex"
      end
    end
    local text = table.concat(lines, "\n")
    return (text:match("^%s*[;(]") or text:match("\ndefine ") or text:match("^[%w_]+ = ")) and other or "lex"
  end
end

function M.register()
  local extension = { y = yacc_or_racc, grammar = "bnf", bnf = "bnf", ebnf = "ebnf" }
  for _, ending in ipairs({ "yy", "ypp", "yxx", "y++", "bison" }) do
    extension[ending] = "yacc"
  end
  for _, ending in ipairs({ "lex", "lpp", "lxx", "l++", "flex" }) do
    extension[ending] = "lex"
  end
  extension.l, extension.ll = lex_or("lisp"), lex_or("llvm")
  extension.lexspec, extension.g4, extension.lark = "lexspec", "antlr4", "lark"
  vim.filetype.add({ extension = extension })
end

return M
