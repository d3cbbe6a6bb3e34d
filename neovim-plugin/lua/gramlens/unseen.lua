--- Says what a fix or a rename has changed where the user cannot see it.
local server = require("gramlens.server")

local M = {}

local function is_in_sight(buffer, edit)
  return vim.iter(vim.api.nvim_tabpage_list_wins(0)):any(function(window)
    return vim.api.nvim_win_get_buf(window) == buffer
      and edit.range["end"].line + 1 >= vim.fn.line("w0", window)
      and edit.range.start.line + 1 <= vim.fn.line("w$", window)
  end)
end

--- The first line that an edit has written, or else the one where it has removed something.
local function changed_line(buffer, edit)
  local number = edit.range.start.line + 1 + #edit.newText:match("^\n*")
  if edit.newText == "" then
    return ("removed text in line %d"):format(number)
  end
  return ("changed line %d: %s"):format(number, vim.trim(vim.fn.getbufoneline(buffer, number)))
end

--- To be called just before Neovim applies a workspace edit.
function M.report(edit)
  local unseen, is_seen = {}, false
  for _, change in ipairs(edit.documentChanges or {}) do
    local buffer = vim.uri_to_bufnr(change.textDocument.uri)
    if vim.iter(change.edits):any(function(each)
      return is_in_sight(buffer, each)
    end) then
      is_seen = true
    elseif change.edits[1] then
      table.insert(unseen, { buffer = buffer, first = change.edits[1] })
    end
  end
  vim.schedule(function()
    local changed = vim.tbl_filter(function(each)
      return vim.api.nvim_buf_is_loaded(each.buffer) and vim.bo[each.buffer].modified
    end, unseen)
    if #changed == 1 and not is_seen then
      server.say_briefly(changed_line(changed[1].buffer, changed[1].first))
    elseif #changed > 0 then
      local names = vim.tbl_map(function(each)
        return vim.fs.basename(vim.api.nvim_buf_get_name(each.buffer))
      end, changed)
      server.say_briefly(("also changed %s; :wall saves all"):format(table.concat(names, ", ")))
    end
  end)
end

return M
