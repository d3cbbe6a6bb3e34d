--- `:Gramlens`.
local M = {}

local METHODS = { "ll1", "lr0", "slr", "lalr", "ielr", "lr1", "operator" }

local SUBCOMMANDS = {
  sets = {},
  table = METHODS,
  items = { "lr0", "slr", "lalr", "ielr", "lr1" },
  explain = {},
  parse = {},
  sentences = {},
  method = { "auto", unpack(METHODS) },
  report = {},
}

local function complain(message)
  vim.notify("gramlens: " .. message, vim.log.levels.WARN)
end

local function ask(client, buffer, command, arguments, on_answer)
  local params = { command = "gramlens.server." .. command, arguments = { vim.uri_from_bufnr(buffer), unpack(arguments) } }
  client:request("workspace/executeCommand", params, function(failure, answer)
    if failure then
      complain(failure.message)
    else
      on_answer(answer)
    end
  end, buffer)
end

--- One buffer for each kind of view, so that asking again replaces it.
local function show(name, source, text)
  local title = "gramlens://" .. name
  local buffer = vim.fn.bufnr("^" .. title .. "$")
  if buffer < 0 then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, title)
    vim.bo[buffer].bufhidden = "wipe"
    vim.bo[buffer].modeline = false
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
  end
  vim.b[buffer].gramlens_source = source
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\n"))
  vim.bo[buffer].modifiable = false
  if vim.fn.bufwinid(buffer) < 0 then
    vim.wo[vim.api.nvim_open_win(buffer, true, { split = "below" })].wrap = false
  end
end

function M.run(line)
  local name, argument = line:match("^(%S+)%s*(.-)%s*$")
  local buffer = vim.b.gramlens_source or vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_clients({ bufnr = buffer, name = "gramlens" })[1]
  if not SUBCOMMANDS[name] then
    complain(("there is no subcommand %s; see :help :Gramlens"):format(name))
  elseif not client then
    complain("the server is not attached to this buffer; see :checkhealth gramlens")
  elseif name == "method" then
    ask(client, buffer, "setMethod", { argument }, function()
      require("gramlens.lens").refresh(buffer)
    end)
  elseif name == "report" then
    ask(client, buffer, "report", {}, function(path)
      local _, failure = vim.ui.open(path)
      vim.notify("gramlens: " .. (failure and "no browser opens " or "opened ") .. path)
    end)
  else
    ask(client, buffer, "text", { name, argument }, function(text)
      show(name, buffer, text)
    end)
  end
end

function M.complete(lead, line)
  local name = line:match("Gramlens%s+(%S+)%s")
  local words = vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, name and (SUBCOMMANDS[name] or {}) or vim.tbl_keys(SUBCOMMANDS))
  table.sort(words)
  return words
end

return M
