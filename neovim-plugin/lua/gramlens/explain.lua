--- `:Gramlens explain`: all the conflicts, scrolled to the one under the cursor, or else to the nearest.
local server = require("gramlens.server")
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
local function nearest_heading(rows, file_name, line, column)
  local best, least, heading = 1, math.huge, 1
  for row, text in ipairs(rows) do
    local margin, its_line, its_column = text:match("^(%s*)" .. vim.pesc(file_name) .. ":(%d+):(%d+):")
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

function M.run(grammar)
  local file_name, line, column = vim.fs.basename(vim.api.nvim_buf_get_name(grammar)), place_in(grammar)
  server.ask(grammar, "text", { "explain" }, function(text)
    views.open("explain", grammar, text, true)
    local row = nearest_heading(vim.api.nvim_buf_get_lines(0, 0, -1, false), file_name, line, column)
    vim.fn.winrestview({ lnum = row, col = 0, topline = row })
  end)
end

return M
