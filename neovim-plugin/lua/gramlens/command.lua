--- `:Gramlens`: its menu, its completion, and the way to each subcommand.
local SUBCOMMANDS = require("gramlens.subcommands")
local server = require("gramlens.server")

local M = {}

local function named(name)
  return vim.iter(SUBCOMMANDS):find(function(each)
    return each.name == name
  end)
end

--- In a view, the grammar that it is of.
local function current_grammar()
  local source = vim.b.gramlens_source
  return source and vim.api.nvim_buf_is_loaded(source) and source or vim.api.nvim_get_current_buf()
end

local function start(subcommand, grammar, argument)
  if subcommand.needs_no_server or server.client_of(grammar) then
    subcommand.run(grammar, argument)
  else
    server.complain(server.why_not_attached())
  end
end

local function start_from_menu(subcommand, grammar)
  local function with(argument)
    if argument then
      start(subcommand, grammar, argument)
    end
  end
  if not subcommand.prompt then
    with("")
  elseif subcommand.arguments then
    vim.ui.select(subcommand.arguments(grammar, ""), { prompt = subcommand.prompt }, with)
  else
    vim.ui.input({ prompt = subcommand.prompt }, with)
  end
end

local function offer_menu(grammar)
  vim.ui.select(SUBCOMMANDS, {
    prompt = ":Gramlens",
    format_item = function(each)
      return ("%-10s %s"):format(each.name, each.summary)
    end,
  }, function(chosen)
    if chosen then
      vim.cmd.redraw()
      start_from_menu(chosen, grammar)
    end
  end)
end

function M.run(line)
  local name, argument = line:match("^%s*(%S*)%s*(.-)%s*$")
  if name == "" then
    offer_menu(current_grammar())
  elseif named(name) then
    start(named(name), current_grammar(), argument)
  else
    server.complain(("there is no subcommand %s; :Gramlens lists them"):format(name))
  end
end

local function candidates(name, lead)
  if not name then
    return vim.tbl_map(function(each)
      return each.name
    end, SUBCOMMANDS)
  end
  local subcommand = named(name)
  return subcommand and subcommand.arguments and subcommand.arguments(current_grammar(), lead) or {}
end

function M.complete(lead, line)
  local words = vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, candidates(line:match("G%a*%s+(%S+)%s"), lead))
  table.sort(words)
  return words
end

return M
