local user = require("user")

local function title_says(buffer, part)
  local window = vim.fn.bufwinid(buffer)
  user.wait("a title with " .. part, function()
    local options = { use_winbar = true, winid = window, maxwidth = 200 }
    return vim.api.nvim_eval_statusline(vim.wo[window].winbar, options).str:find(part)
  end)
end

local function open(command, part)
  vim.cmd("Gramlens " .. command)
  user.sees(part)
  return vim.api.nvim_get_current_buf()
end

local function commit()
  vim.fn.system("git init && git add G.g4 H.g4 && git -c user.name=a -c user.email=a@b commit --message=All")
end

vim.o.lines = 80
vim.fn.writefile({ "grammar H;", "a: 'x';" }, "H.g4")
vim.fn.writefile({ "grammar G;", "import H;", "s: a EOF;" }, "G.g4")
commit()
user.open("G.g4")
local grammar = vim.api.nvim_get_current_buf()
vim.fn.setline(3, "s: a a EOF;")

local diff = open("diff saved", "different")
vim.api.nvim_buf_call(grammar, vim.cmd.write)
title_says(diff, "The saved file has changed")
open("diff HEAD", "different")
commit()
title_says(diff, "HEAD.* has moved")

-- An import changes on disk, where Neovim does not look.
local sets = open("sets", "FOLLOW")
vim.cmd("Gramlens try")
local input, result = vim.api.nvim_get_current_buf(), vim.b.gramlens_result
user.types("ixx<Esc>")
title_says(input, "Accepted$")
vim.fn.writefile({ "grammar H;", "a: 'y' | 'x' 'y';" }, "H.g4")
user.sees("'y'", sets)
title_says(input, "Rejected$")

-- The server is slow to answer, and then it stops.
local client = vim.lsp.get_clients({ name = "gramlens" })[1]
require("gramlens.requests").intercept(client, function(_, request, method, ...)
  if method == "workspace/executeCommand" then
    return true, -1
  end
  return request(method, ...)
end)
vim.api.nvim_buf_set_lines(grammar, 2, 3, false, { "s: a EOF;" })
user.sees("Running…", result)
title_says(input, "G.g4 *$")
title_says(sets, "Out of date: the server is working")
client:stop(true)
user.sees("the server", result)
title_says(sets, "Out of date: the server [hi]")
title_says(diff, "Out of date: the server")
user.passed()
