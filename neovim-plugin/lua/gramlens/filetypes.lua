local M = {}

local LANGUAGES = require("gramlens.languages")
local MOST_LINES_SEARCHED = 5000

M.NAMES = vim.tbl_map(function(language)
  return language.filetype
end, LANGUAGES)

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
    local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, MOST_LINES_SEARCHED, false) or {}
    for _, line in ipairs(lines) do
      if line:match("^%%[%%{]") or line:match("^%%option") then
        return "lex"
      end
    end
    local text = table.concat(lines, "\n")
    return (text:match("^%s*[;(]") or text:match("\ndefine ") or text:match("^[%w_]+ = ")) and other or "lex"
  end
end

--- For an extension that other files have too. If no signature is found, Neovim goes on to its own rules.
local function by_text(ending)
  return function(_, buffer)
    local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, MOST_LINES_SEARCHED, false) or {}
    for language in vim.iter(LANGUAGES):rev() do
      local is_shared = vim.list_contains(language.shared_extensions or {}, ending)
      if is_shared and vim.fn.match(lines, language.signature) >= 0 then
        return language.filetype
      end
    end
  end
end

function M.register()
  local extension, filename, pattern = {}, {}, {}
  for _, language in ipairs(LANGUAGES) do
    for _, ending in ipairs(language.extensions or {}) do
      extension[ending] = language.filetype
    end
    for _, name in ipairs(language.file_names or {}) do
      filename[name] = language.filetype
    end
    for _, ending in ipairs(language.shared_extensions or {}) do
      pattern[".*%." .. vim.pesc(ending)] = by_text(ending)
    end
  end
  extension.y, extension.l, extension.ll = yacc_or_racc, lex_or("lisp"), lex_or("llvm")
  vim.filetype.add({ extension = extension, filename = filename, pattern = pattern })
end

return M
