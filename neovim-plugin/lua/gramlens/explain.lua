--- `:Gramlens explain`: all the conflicts, scrolled to the one under the cursor, or else to the nearest.
local texts = require("gramlens.texts")
local views = require("gramlens.views")

local M = {}

local function covers(diagnostic, line, byte)
  return (diagnostic.lnum < line or diagnostic.col <= byte)
    and (diagnostic.end_lnum > line or diagnostic.end_col > byte)
end

--- The start of the squiggle under the cursor, or else the cursor: a line, and a column in characters, both from 1.
local function place_in(grammar)
  local window = vim.fn.bufwinid(grammar)
  local line, byte = unpack(window > 0 and vim.api.nvim_win_get_cursor(window) or { 1, 0 })
  for _, diagnostic in ipairs(vim.diagnostic.get(grammar, { lnum = line - 1 })) do
    if covers(diagnostic, line - 1, byte) then
      line, byte = diagnostic.lnum + 1, diagnostic.col
      break
    end
  end
  local text = vim.fn.getbufoneline(grammar, line)
  return line, vim.fn.strchars(text:sub(1, byte)) + 1
end

--- The row of the heading of the nearest conflict. The places that are listed below a heading count too, but less.
local function nearest_heading(rows, line, column)
  local best, least, heading = 1, math.huge, 1
  for row, text in ipairs(rows) do
    local margin, its_line, its_column = text:match("^(%s*)%S.-:(%d+):(%d+): ")
    if margin then
      local distance = math.abs(its_line - line) * 1000 + math.abs(its_column - column)
      if margin == "" then
        heading = row
      else
        distance = distance + 0.5
      end
      if distance < least then
        best, least = heading, distance
      end
    end
  end
  return best
end

--- The last row of a conflict's parses.
local function end_of_parses(rows, heading)
  local last = #rows
  for row = heading + 1, #rows do
    if rows[row]:match("^%S") then
      break
    elseif rows[row]:find("└", 1, true) then
      last = row
    end
  end
  return last
end

--- Scrolls to the next conflict, or with the flag `b` to the one before.
local function stepping(flags)
  return function()
    for _ = 1, vim.v.count1 do
      vim.fn.search([[^\S.\{-}:\d\+:\d\+: ]], "sW" .. flags)
    end
    vim.cmd("normal! zt")
  end
end

function M.run(grammar)
  local line, column = place_in(grammar)
  texts.open("explain", grammar, "", function(rows)
    local view = views.named("explain")
    vim.keymap.set("n", "]]", stepping(""), { buffer = view, desc = "Go to the next conflict" })
    vim.keymap.set("n", "[[", stepping("b"), { buffer = view, desc = "Go to the previous conflict" })
    local heading = nearest_heading(rows, line, column)
    return heading, end_of_parses(rows, heading)
  end)
end

return M
