--- Fits the prose in a text to a window. The option 'wrap' would break its trees and brackets too.
local M = {}

local NARROWEST = 30

--- A line that has a branch, or stands above a bracket.
local function is_drawn(line, below)
  return line:find("─", 1, true) or (below or ""):find("┘", 1, true)
end

local function add_wrapped(lines, line, width)
  local margin, current = line:match("^ *") .. "  ", ""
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
  for number, line in ipairs(given) do
    if #line <= width or is_drawn(line, given[number + 1]) then
      table.insert(lines, line)
    else
      add_wrapped(lines, line, math.max(width, NARROWEST))
    end
  end
  return lines
end

return M
