--- What a user does and sees.
local M = {}

function M.wait(what, condition)
  assert(vim.wait(60000, condition, 10), "timed out waiting for " .. what)
end

function M.equal(found, wanted)
  assert(vim.deep_equal(found, wanted), ("found %s\nand not %s"):format(vim.inspect(found), vim.inspect(wanted)))
end

function M.types(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "tx", false)
end

--- A list that gains each message from here on.
function M.messages()
  local messages = {}
  vim.notify = function(message)
    table.insert(messages, message)
  end
  return messages
end

function M.open(name)
  vim.cmd.edit(name)
  M.wait("the server", function()
    return #vim.lsp.get_clients({ bufnr = 0, name = "gramlens" }) == 1
  end)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

function M.sees(part, buffer)
  M.wait(part, function()
    return M.text(buffer):find(part, 1, true) ~= nil
  end)
end

function M.move_to(part)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. part, "c") > 0, "no " .. part)
end

function M.squiggles(codes)
  M.wait("the squiggles " .. codes, function()
    local found = vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } })
    return codes == vim.iter(found):map(function(each)
      return each.code
    end):join(" ")
  end)
end

function M.hover()
  vim.lsp.buf.hover()
  M.wait("a hover", function()
    return vim.b.lsp_floating_preview ~= nil
  end)
  local text = M.text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
  vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)
  return text
end

--- Opens the menu of fixes in a picker that stays open. Gives the entry, and a function that chooses it.
function M.pick(title)
  local entry, on_choice
  vim.ui.select = function(entries, _, callback)
    on_choice = callback
    entry = vim.iter(entries):find(function(each)
      return vim.startswith(each.action.title, title)
    end)
  end
  vim.lsp.buf.code_action()
  M.wait(title, function()
    return entry ~= nil
  end)
  return entry.action, function()
    on_choice(entry)
  end
end

--- Ends the servers first. Under load, Neovim can die of SIGPIPE if it exits while one is running.
function M.passed()
  for _, client in ipairs(vim.lsp.get_clients()) do
    client:stop()
  end
  M.wait("the servers to end", function()
    return #vim.lsp.get_clients() == 0
  end)
  io.stderr:write("passed")
end

return M
