--- `<CR>` in a view: goes to the place, the rule or the token that the cursor's line names.
local server = require("gramlens.server")

local M = {}

local function is_view(window)
  return vim.b[vim.api.nvim_win_get_buf(window)].gramlens_source ~= nil
end

--- Moves to a window of a buffer. If it has none, it takes the place of another file, or else gets a new one.
function M.enter(buffer)
  local window = vim.fn.bufwinid(buffer)
  if window < 0 then
    local last_used = vim.fn.win_getid(vim.fn.winnr("#"))
    window = vim.iter({ last_used, unpack(vim.api.nvim_tabpage_list_wins(0)) }):find(function(each)
      return each > 0
        and not is_view(each)
        and not vim.wo[each].winfixbuf
        and vim.bo[vim.api.nvim_win_get_buf(each)].buftype == ""
    end) or vim.api.nvim_open_win(0, false, { split = "above", win = -1 })
  end
  vim.api.nvim_set_current_win(window)
  vim.cmd("normal! m'")
  vim.bo[buffer].buflisted = vim.bo[buffer].buftype == ""
  vim.api.nvim_win_set_buf(window, buffer)
end

local function visit_place(buffer, line, column)
  M.enter(buffer)
  vim.fn.setcursorcharpos(tonumber(line), tonumber(column))
end

local function visit_definition(grammar, names)
  server.ask(grammar, "definitionOf", { table.concat(names, "\n") }, function(location, client)
    if not location then
      return server.say("this line names no place, rule or token")
    end
    M.enter(vim.uri_to_bufnr(location.uri))
    local start = location.range.start
    local byte = vim.str_byteindex(vim.fn.getline(start.line + 1), client.offset_encoding, start.character, false)
    vim.fn.cursor(start.line + 1, byte + 1)
  end)
end

--- A profile names its inputs from the grammar's folder, and each row of its table begins with a line of the grammar.
local function place_in_profile(grammar, text)
  local name, line, column = text:gsub("^  at ", ""):match("^(%S.-):(%d+):(%d+)")
  if not name then
    line = text:match("^(%d+)  ")
    return line and grammar, line, 1
  end
  local folder = vim.fs.dirname(vim.api.nvim_buf_get_name(grammar))
  local path = vim.fs.normalize(vim.fn.isabsolutepath(name) == 1 and name or vim.fs.joinpath(folder, name), { expand_env = false })
  return vim.fn.filereadable(path) == 1 and vim.fn.bufadd(path), line, column
end

function M.visit()
  local grammar, input, text = vim.b.gramlens_source, vim.b.gramlens_input, vim.api.nvim_get_current_line()
  if not vim.api.nvim_buf_is_loaded(grammar) then
    return server.complain("the grammar has been closed")
  end
  if (vim.b.gramlens_question or {})[1] == "profile" then
    local buffer, line, column = place_in_profile(grammar, text)
    if buffer then
      return visit_place(buffer, line, column)
    end
  end
  local below = input and vim.fn.getline(vim.fn.line(".") + 1):match("^  .*") or "" -- the rest of a wrapped message
  local line, column = (text .. below):match(vim.pesc(vim.fs.basename(vim.api.nvim_buf_get_name(grammar))) .. ":(%d+):(%d+)")
  if line then
    return visit_place(grammar, line, column)
  end
  local place = input and vim.fn.expand("<cWORD>"):match("^%d+:%d+") or input and text:match("^%d+:%d+:")
  if place then
    return visit_place(input, place:match("(%d+):(%d+)"))
  end
  local words = vim.split(text, " +", { trimempty = true })
  visit_definition(grammar, vim.list_extend({ vim.fn.expand("<cWORD>"), vim.fn.expand("<cword>") }, words))
end

return M
