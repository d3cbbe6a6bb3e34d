--- Fits the prose in a text to a window. The option 'wrap' would break its trees, tables and brackets too.
local is_header = require("gramlens.tables").is_header

local M = {}

local NARROWEST = 30

--- A line that has a branch, or stands above a bracket.
local function is_drawn(line, below)
  return line:find("─", 1, true) or (below or ""):find("┘", 1, true)
end

--- The rest of a line stands below its last column if it has columns, and else a little further in than its start.
local function margin_of(line, width)
  local columns = line:match("^%S.*  ")
  local column = columns and vim.fn.strdisplaywidth(columns)
  return column and column <= width / 2 and (" "):rep(column) or line:match("^ *") .. "  "
end

local function add_wrapped(lines, line, width)
  local margin, current = margin_of(line, width), ""
  for gap, word in line:gmatch("( *)([^ ]+)") do
    if current ~= "" and vim.fn.strdisplaywidth(current .. gap .. word) > width then
      table.insert(lines, current)
      current = margin .. word
    else
      current = current .. gap .. word
    end
  end
  table.insert(lines, current)
end

function M.wrapped(text, width)
  local given, lines = vim.split(text, "\n"), {}
  local is_in_table = false
  for number, line in ipairs(given) do
    is_in_table = line ~= "" and (is_in_table or is_header(line))
    if #line <= width or is_in_table or is_drawn(line, given[number + 1]) then
      table.insert(lines, line)
    else
      add_wrapped(lines, line, math.max(width, NARROWEST))
    end
  end
  return lines
end

return M
