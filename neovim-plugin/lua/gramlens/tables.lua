--- The tables in a view: their headers are marked, and a header or a first column that scrolls away stays in sight.
local M = {}

local HEADERS = vim.api.nvim_create_namespace("gramlens.tables")
local FIRST_COLUMNS = { "Rule", "State", "Step", "No.", "At" }

function M.is_header(line)
  return vim.list_contains(FIRST_COLUMNS, line:match("^(%S+)  "))
end

--- A header is the first line of a paragraph, or stands below the title that is.
function M.mark(buffer, lines)
  vim.api.nvim_buf_clear_namespace(buffer, HEADERS, 0, -1)
  local tables, first = {}, 1
  for row = 1, #lines + 1 do
    if (lines[row] or "") == "" then
      local header = vim.iter({ first, first + 1 }):find(function(each)
        return each < row and M.is_header(lines[each])
      end)
      if header then
        vim.api.nvim_buf_set_extmark(buffer, HEADERS, first - 1, 0, { end_row = header, hl_group = "gramlensHeading" })
        table.insert(tables, { header = header, last = row - 1, width = #lines[header]:match("^%S+ +") })
      end
      first = row + 1
    end
  end
  vim.b[buffer].gramlens_tables = tables
end

local function table_at(buffer, row)
  return vim.iter(vim.b[buffer].gramlens_tables or {}):find(function(each)
    return each.header <= row and row <= each.last
  end)
end

--- The first cell of a row with the gap after it, if the current window has scrolled to the right and has room for it.
local function pinned_cell(its_table, row)
  if vim.fn.winsaveview().leftcol == 0 or its_table.width > vim.fn.winwidth(0) / 3 then
    return ""
  end
  local cell = vim.fn.strcharpart(vim.fn.getline(row), 0, its_table.width - 1)
  return cell .. (" "):rep(its_table.width - 1 - vim.fn.strdisplaywidth(cell)) .. "│"
end

--- The header of the table at the top of the current window, if it is out of sight, as far as the window shows it.
function M.hidden_header()
  local top = vim.fn.line("w0")
  local its_table = table_at(0, top)
  if its_table and its_table.header < top then
    local pinned, header = pinned_cell(its_table, its_table.header), vim.fn.getline(its_table.header)
    local covered = vim.fn.strchars(pinned)
    return pinned .. vim.fn.strcharpart(header, vim.fn.winsaveview().leftcol + covered, vim.fn.winwidth(0) - covered)
  end
end

vim.api.nvim_set_decoration_provider(HEADERS, {
  on_win = function(_, _, buffer)
    return vim.b[buffer].gramlens_tables ~= nil
  end,
  on_line = function(_, window, buffer, row)
    local its_table = table_at(buffer, row + 1)
    local cell = its_table and vim.api.nvim_win_call(window, function()
      return pinned_cell(its_table, row + 1)
    end)
    if cell and cell ~= "" then
      local overlay = { ephemeral = true, virt_text = { { cell, "gramlensHeading" } }, virt_text_win_col = 0 }
      vim.api.nvim_buf_set_extmark(buffer, HEADERS, row, 0, overlay)
    end
  end,
})

return M
