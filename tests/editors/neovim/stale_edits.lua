local user = require("user")

local GRAMMAR = { "E ->   E + T | T", "T -> id" }

local function client()
  return vim.lsp.get_clients({ bufnr = 0, name = "gramlens" })[1]
end

local function insert_a_line(buffer)
  vim.api.nvim_buf_set_lines(buffer or 0, 0, 0, false, { "/* new */" })
end

--- Waits for every answer, and holds the buffers to the texts that they had before.
local function stay_as_they_are(what, buffers, act)
  local texts = vim.tbl_map(user.text, buffers)
  if act then
    act()
  end
  user.wait("the answers", function()
    return not vim.iter(vim.tbl_values(client().requests)):any(function(each)
      return each.type == "pending"
    end)
  end)
  vim.wait(50)
  local now = vim.tbl_map(user.text, buffers)
  assert(vim.deep_equal(now, texts), what .. " gave\n" .. table.concat(now, "\n---\n"))
end

local function open_grammar(name)
  vim.fn.writefile(GRAMMAR, name)
  user.open(name)
  user.squiggles("left-recursion")
  user.move_to("E + T")
end

open_grammar("picked.grammar")
local _, choose = user.pick("Remove left recursion")
insert_a_line()
stay_as_they_are("a fix picked late", { 0 }, choose)

open_grammar("reloaded.grammar")
_, choose = user.pick("Remove left recursion")
vim.fn.writefile({ "# from elsewhere", unpack(GRAMMAR) }, "reloaded.grammar")
user.open("reloaded.grammar")
stay_as_they_are("a fix picked after a reload", { 0 }, choose)

open_grammar("unresolved.grammar")
local action = user.pick("Remove left recursion")
insert_a_line()
stay_as_they_are("a fix that the picker applies itself", { 0 }, function()
  vim.lsp.util.apply_workspace_edit(action.edit, client().offset_encoding)
end)

open_grammar("overtaken.grammar")
_, choose = user.pick("Remove left recursion")
choose()
insert_a_line()
stay_as_they_are("a fix overtaken by typing", { 0 })

open_grammar("formatted.grammar")
vim.lsp.buf.format({ async = true })
insert_a_line()
stay_as_they_are("formatting overtaken by typing", { 0 })

local function rename_print()
  user.move_to("PRINT expression")
  local params = vim.lsp.util.make_position_params(0, client().offset_encoding)
  client():request("textDocument/rename", vim.tbl_extend("error", params, { newName = "SHOW" }), nil, 0)
end

user.open("statements.l")
local scanner = vim.api.nvim_get_current_buf()
user.open("statements.y")
rename_print()
insert_a_line(scanner)
stay_as_they_are("a rename overtaken in its second file", { 0, scanner })

vim.lsp.buf_detach_client(scanner, client().id)
stay_as_they_are("a rename in a changed buffer that the server does not see", { 0, scanner }, rename_print)

vim.api.nvim_buf_set_lines(scanner, 0, 1, false, {})
rename_print()
user.sees("return SHOW;", scanner)
user.passed()
