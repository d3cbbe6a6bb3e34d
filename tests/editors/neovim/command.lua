local user = require("user")

local function lens_says(verdict, buffer)
  user.wait(verdict, function()
    local found = vim.lsp.codelens.get(vim.fn.has("nvim-0.12") == 1 and { bufnr = buffer } or buffer)[1]
    return found and (found.lens or found).command.title == verdict
  end)
end

user.open("expression.grammar")
local grammar = vim.api.nvim_get_current_buf()
lens_says("LL(1), 4 conflicts; LR(1), 22 states, no conflicts", grammar)
user.types("Go# An edit, after which Neovim 0.12 would take no new verdict.<Esc>")
vim.wait(1000)
vim.cmd("Gramlens method slr")
user.squiggles("")
lens_says("SLR(1), 12 states, no conflicts", grammar)

for _, step in ipairs({
  { "sets", "+ * ) $" },
  { "table", "SLR(1) ACTION and GOTO" },
  { "explain", "No conflicts." },
  { "parse id + id", "reduce E → E + T" },
  { "sentences T", "id * id" },
}) do
  vim.cmd("Gramlens " .. step[1])
  user.sees(step[2])
  vim.cmd.normal("q")
end
assert(vim.deep_equal(vim.fn.getcompletion("Gramlens s", "cmdline"), { "sentences", "sets" }))
assert(vim.deep_equal(vim.fn.getcompletion("Gramlens table l", "cmdline"), { "lalr", "ll1", "lr0", "lr1" }))

local opened
vim.ui.open = function(path)
  opened = path
end
vim.cmd("Gramlens report")
user.wait("the report", function()
  return opened
end)
assert(table.concat(vim.fn.readfile(opened)):find("<svg", 1, true))

vim.cmd("checkhealth gramlens")
user.sees("OK gramlens")
vim.cmd("help :Gramlens")
assert(vim.api.nvim_get_current_line():find("*:Gramlens*", 1, true))
user.passed()
