local user = require("user")

vim.fn.writefile({ "%token NUMBER", "%%", "sum:   NUMBER", "| sum '+' NUM", ";" }, "g.ypp")
user.open("g.ypp")
user.squiggles("undefined-symbol")

-- What CTRL-X CTRL-O would offer, with the cursor after `NUM`.
local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 3, character = 13 } }
local items = vim.lsp.buf_request_sync(0, "textDocument/completion", at, 10000)[1].result
local offered = vim.lsp.completion._convert_results("| sum '+' NUM", 3, 13, 1, 10, nil, items, "utf-8")
assert(#offered == 1 and offered[1].word == "NUMBER", vim.inspect(offered))
vim.api.nvim_buf_set_text(0, 3, 10, 3, 13, { offered[1].word })
user.squiggles("")

vim.lsp.buf.format()
user.sees("sum: NUMBER\n| sum '+' NUMBER\n;")
user.passed()
