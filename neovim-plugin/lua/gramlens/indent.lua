--- Indentation while typing. It places a new line, and a line that starts with `|`, `:`, `;` or a brace.
--- Any other line stays where it is, since in flex a margin is what tells code from a pattern.
local M = {}

local KEEP = -1
local MOST_LINES_SEARCHED = 300
local BRACKETS = { antlr4 = "[{}()]", ebnf = "[{}()%[%]]", lark = "[{}()%[%]]" }
local HAS_CHARACTER_SETS = { antlr4 = true, lex = true }
local SEPARATORS = { "::=", "%->", "→", ":", "=" }

--- A line with its strings, character sets and comments blanked out, and its columns as they were.
local function code_at(number)
  local line = vim.fn.getline(number)
  local function blank(part)
    return ("_"):rep(vim.fn.strdisplaywidth(part))
  end
  line = line:gsub("\\.", blank):gsub("'[^' ]'", blank):gsub('"[^"]*"', blank):gsub("%f[%w_']'[^']*'", blank)
  if HAS_CHARACTER_SETS[vim.bo.filetype] then
    line = line:gsub("%[[^%]]*%]", blank)
  end
  return (line:gsub("/%*.-%*/", function(part)
    return (" "):rep(#part)
  end):gsub("//.*", ""):gsub("%s+$", ""))
end

local function column_of(code, index)
  return vim.fn.strdisplaywidth(code:sub(1, index - 1))
end

--- Walks up from a line, past all that is in closed brackets. Stops at a bracket that is still open, and gives its
--- line, the bracket and its column; or at the first line that `is_wanted`, and gives that.
local function look_up(number, brackets, is_wanted)
  local depth = 0
  for above = number - 1, math.max(number - MOST_LINES_SEARCHED, 1), -1 do
    local code = code_at(above)
    for index = #code, 1, -1 do
      local sign = code:sub(index, index)
      if sign:match(brackets) then
        depth = depth + (sign:match("[})%]]") and 1 or -1)
        if depth < 0 then
          return above, sign, column_of(code, index)
        end
      end
    end
    if depth == 0 and is_wanted(code) then
      return above
    end
  end
end

--- The line of the `{` that is still open at a line.
local function open_brace(number)
  local above, bracket = look_up(number, "[{}]", function(code)
    return code:match("^%%%%")
  end)
  return bracket and above
end

--- The column of the sign between a rule's head and its body; of an arrow, its last character.
local function separator_column(code)
  local head = code:match("^%s*<[^>]*>%s*")
    or code:match("^%s*fragment%s+[%w_]+%s*")
    or code:match("^%s*[^%s:=|%-\226]+%s*")
  for _, separator in ipairs(head and SEPARATORS or {}) do
    local _, last = code:find("^" .. separator, #head + 1)
    if last then
      return column_of(code, last + 1) - 1
    end
  end
end

local function is_bare_head(code)
  return code:match("^[%a_][%w_.%-]*%s*:?$") ~= nil
end

--- How far this file indents what follows a head that is alone on its line.
local function body_margin(head)
  for above = head - 1, math.max(head - MOST_LINES_SEARCHED, 1), -1 do
    if is_bare_head(code_at(above)) and code_at(above + 1) ~= "" and code_at(above - 1) == "" then
      return vim.fn.indent(above + 1)
    end
  end
  return vim.fn.shiftwidth()
end

--- How far this file indents what follows a `{`, going by the nearest one above.
local function code_step(number)
  for above = number - 1, math.max(number - MOST_LINES_SEARCHED, 1), -1 do
    local step = vim.fn.indent(above + 1) - vim.fn.indent(above)
    if step > 0 and code_at(above):match("{$") then
      return step
    end
  end
  return vim.fn.shiftwidth()
end

local function starts_alternative(code)
  return code:match("^%s*[|:]") or separator_column(code) or is_bare_head(code)
end

--- `|`, `:` and `;` stand below the sign that opened the last alternative, or in line with the rule's next `|`.
local function bar_margin(number)
  local above, bracket, column = look_up(number, BRACKETS[vim.bo.filetype] or "[{}]", starts_alternative)
  if not above or bracket == "{" then
    return KEEP
  elseif bracket then
    return code_at(above):match("[([]$") and KEEP or column
  end
  local code, below = code_at(above), vim.fn.nextnonblank(number + 1)
  if code:match("^%s*[|:]") then
    return vim.fn.indent(above)
  elseif vim.fn.indent(below) > 0 and code_at(below):match("^%s*|") then
    return vim.fn.indent(below)
  elseif is_bare_head(code) then
    return above == number - 1 and body_margin(above) or KEEP
  end
  return separator_column(code)
end

--- Whether the last `;` that had a line to itself stood at the left edge.
local function ends_rules_at_the_edge(number)
  for above = number - 1, math.max(number - MOST_LINES_SEARCHED, 1), -1 do
    if code_at(above):match("^%s*;$") then
      return vim.fn.indent(above) == 0
    end
  end
  return false
end

--- Whether a line of code ends with the head of an `if`, `else`, `for` or `while`, so that the next is its body.
local function awaits_body(number)
  local code = code_at(number):gsub("^%s+}?%s*", " "):gsub("^ else if", " if")
  return code == " else" or vim.list_contains({ "if", "for", "while" }, code:match("^ (%a+)%s*%b()$"))
end

--- The margin of the statement that ends with this line, past the heads that it is the body of.
local function statement_margin(number)
  while awaits_body(number - 1) do
    number = number - 1
  end
  return vim.fn.indent(number)
end

--- Where the last rule has ended with `;` or `.`, one that has not goes on below the start of its body.
local function continued_margin(number)
  local head = number - 1
  while head > 0 and code_at(head):match("^%s") do
    head = head - 1
  end
  local last, previous, separator = vim.fn.prevnonblank(head - 1), code_at(number - 1), separator_column(code_at(head))
  if not separator or previous:match("[;.]$") or not code_at(last):match("[;.]$") then
    return 0
  end
  return head == number - 1 and separator + 2 or KEEP
end

local function new_line_margin(number)
  local filetype, previous = vim.bo.filetype, code_at(number - 1)
  local has_actions = filetype == "yacc" or filetype == "lex" or filetype == "antlr4"
  if filetype == "ebnf" then
    return continued_margin(number)
  elseif not has_actions then
    return 0 -- a rule may end with its line, and a `|` moves the new one back
  elseif previous:match("[^%%]{$") or previous == "{" then
    return vim.fn.indent(number - 1) + code_step(number - 1)
  elseif filetype == "lex" or open_brace(number) then
    if awaits_body(number - 1) then
      return vim.fn.indent(number - 1) + code_step(number - 1)
    end
    return previous:match(";$") and awaits_body(number - 2) and statement_margin(number - 1) or KEEP
  elseif previous:match(";$") or not vim.fn.getline(number - 1):match("%S") then
    return 0 -- Yacc needs no `;`, so an empty line may be all that ends a rule
  elseif is_bare_head(previous) then
    return body_margin(number - 1)
  end
  return KEEP
end

--- In code, a `{` stands below its `if`. That of an action stands like the last one that started a line.
local function brace_margin(number)
  if vim.bo.filetype == "lex" or open_brace(number) then
    return awaits_body(number - 1) and vim.fn.indent(number - 1) or KEEP
  elseif vim.bo.filetype ~= "yacc" then
    return KEEP
  end
  local above = look_up(number, "[{}]", function(code)
    return code:match("^%s*{") or code:match("^%%%%")
  end)
  return above and code_at(above):match("^%s*{") and vim.fn.indent(above) or KEEP
end

function M.margin(number)
  local first = vim.fn.getline(number):match("%S")
  if not first then
    return new_line_margin(number)
  elseif vim.fn.mode() ~= "i" and (first:match("[{};]") or vim.fn.indent(number) > 0) then
    return KEEP -- `=` must not undo a layout that the author chose; `gq` runs the formatter
  elseif first == "{" then
    return brace_margin(number)
  elseif first == "}" then
    local opening = open_brace(number)
    return opening and vim.fn.indent(opening) or KEEP
  elseif first:match("[|:;]") and vim.bo.filetype ~= "lex" then
    local margin = bar_margin(number)
    return first == ";" and margin ~= KEEP and ends_rules_at_the_edge(number) and 0 or margin
  end
  return KEEP
end

return M
