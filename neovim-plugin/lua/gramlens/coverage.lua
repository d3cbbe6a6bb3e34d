--- `:Gramlens coverage`: runs a grammar's tests, and shows what they cover as signs and as a quickfix list.
local server = require("gramlens.server")
local signs = require("gramlens.signs")
local wrapped = require("gramlens.wrapping").wrapped

local M = {}

local MOST_ROWS, MOST_REFUSALS = 8, 10

--- The run that is awaited, with its `name`, `buffer` and `failures`.
local running
--- The run that is shown. It also has its `client`, the grammar's `uri`, the `refusals` and the `list`.
local shown

local function placed(uri, range, text)
  return { uri = uri, range = range, text = (text:gsub("\n", " ")) }
end

local function failures_of(results)
  local failures = {}
  for _, result in ipairs(results) do
    if result.outcome ~= "passed" and type(result.location) == "table" then
      table.insert(failures, placed(result.location.uri, result.location.range, result.message))
    end
  end
  return failures
end

local function gap_text(part)
  local example, reason = part.gap.example, part.gap.reason
  if type(example) == "string" then
    return ("%s covers %s"):format(vim.inspect(example), part.label)
  end
  return type(reason) == "string" and ("no input for %s: %s"):format(part.label, reason) or part.label
end

--- The failures, the gaps and what is unreachable, in lists that each keep their place when Neovim sorts by file.
local function locations_of(run, coverage)
  local lists, unreachable = { run.failures }, {}
  for _, file in ipairs(coverage.files) do
    local gaps = {}
    for _, part in ipairs(file.parts) do
      if part.count == 0 and not part.gap.isInner then
        table.insert(gaps, placed(file.uri, part.range, gap_text(part)))
      end
    end
    for _, part in ipairs(file.unreachable) do
      table.insert(unreachable, placed(file.uri, part.range, ("unreachable: %s: %s"):format(part.label, part.reason)))
    end
    table.insert(lists, gaps)
  end
  return vim.list_extend(lists, { unreachable })
end

local function items_of(run, coverage)
  local items = {}
  for _, sentence in ipairs({ coverage.summary, unpack(run.refusals, 1, math.min(#run.refusals, MOST_REFUSALS)) }) do
    for _, line in ipairs(wrapped(sentence, vim.o.columns - 4)) do
      table.insert(items, { text = line, valid = 0 })
    end
  end
  for _, locations in ipairs(locations_of(run, coverage)) do
    for _, item in ipairs(vim.lsp.util.locations_to_items(locations, run.client.offset_encoding)) do
      table.insert(items, { filename = item.filename, lnum = item.lnum, col = item.col, text = item.user_data.text })
    end
  end
  return items
end

local function set_list(run, changes)
  vim.fn.setqflist({}, "r", vim.tbl_extend("error", { id = run.list }, changes))
  vim.cmd.redrawstatus({ bang = true })
end

local function show(run, coverage, index)
  shown, run.is_outdated = run, false
  signs.show(coverage.files)
  set_list(run, { title = "Coverage", items = items_of(run, coverage), idx = index })
end

local function outdate(reason)
  if not shown.is_outdated then
    shown.is_outdated = true
    signs.dim()
    set_list(shown, { title = "Coverage, out of date: " .. reason })
    server.say_briefly("out of date: " .. reason)
  end
end

local function open_list()
  local window = vim.api.nvim_get_current_win()
  vim.cmd("botright copen " .. math.min(vim.fn.getqflist({ size = 0 }).size, MOST_ROWS))
  vim.wo[0][0].wrap = false
  vim.api.nvim_set_current_win(window)
end

local function cancel()
  if running then
    server.ask(running.buffer, "cancelTests", {}, function() end, function() end)
    running = nil
  end
end

local function clear()
  if shown then
    local call = { command = "gramlens.server.clearCoverage", arguments = { shown.uri } }
    shown.client:request("workspace/executeCommand", call, function() end)
    if vim.fn.getqflist({ id = 0 }).id == shown.list then
      vim.cmd.cclose()
    end
    set_list(shown, { title = "Coverage", items = {} })
    signs.show({})
    shown = nil
  end
end

local function finish(run, answer, client)
  if shown and shown.uri ~= answer.uri then
    clear()
  end
  if not (shown and vim.fn.getqflist({ id = 0 }).id == shown.list) then
    vim.fn.setqflist({}, " ", { title = "Coverage" })
  end
  run.client, run.uri, run.refusals, run.list = client, answer.uri, answer.refusals, vim.fn.getqflist({ id = 0 }).id
  show(run, answer.coverage)
  open_list()
  server.say_briefly(answer.summary)
  vim.api.nvim_create_autocmd("LspDetach", {
    group = vim.api.nvim_create_augroup("gramlens.coverage", {}),
    callback = vim.schedule_wrap(function()
      if shown and shown.client:is_stopped() then
        outdate("The server has stopped.")
      end
    end),
  })
end

local function start(buffer)
  local run = { name = tostring(vim.uv.hrtime()), buffer = buffer, failures = {} }
  running = run
  local function ending(action)
    return function(...)
      if running == run then
        running = nil
        action(run, ...)
      end
    end
  end
  local options = { run = run.name, coverage = true, examples = true }
  server.ask(buffer, "runTests", { options }, ending(finish), ending(function(_, failure)
    server.complain(failure)
  end))
end

function M.run(grammar, argument)
  if argument == "cancel" then
    server.say(running and "cancelled" or "no coverage is being measured")
    cancel()
  elseif argument == "clear" then
    cancel()
    clear()
  elseif argument ~= "" then
    server.complain(":Gramlens coverage takes cancel, clear or nothing")
  else
    cancel()
    start(grammar)
  end
end

--- What to do with each of the server's notifications.
M.on = {}

function M.on.testing(news)
  if running and running.name == news.run and vim.fn.mode() == "n" then
    local line = ("%d%% %s (:Gramlens coverage cancel)"):format(news.percent, news.title)
    vim.api.nvim_echo({ { vim.fn.strcharpart(line, 0, vim.v.echospace) } }, false, {})
  end
end

function M.on.testResults(news)
  if running and running.name == news.run then
    vim.list_extend(running.failures, failures_of(news.results))
  end
end

function M.on.testsOutdated(news)
  if shown and shown.uri == news.uri then
    outdate(news.reason)
  end
end

function M.on.coverage(news)
  if shown and shown.uri == news.uri then
    shown.failures = failures_of(news.results)
    -- The gap that was kept has left the list, and `]q` should go to the one after it.
    show(shown, news.coverage, math.max(vim.fn.getqflist({ id = shown.list, idx = 0 }).idx - 1, 1))
  end
end

return M
