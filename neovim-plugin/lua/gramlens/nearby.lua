--- Where the cursor is on no squiggle, `gra` lists the fixes of one on its line, before any refactorings.
local requests = require("gramlens.requests")

local M = {}

local WIDEST_LINE = 100000

--- Of the gravest on the line, the nearest, as the server sent it. None if the cursor is on one or there is a selection.
local function nearest_squiggle(client, params)
  local cursor = params.range.start
  if not vim.deep_equal(cursor, params.range["end"]) then
    return nil
  end
  if params.context.only then
    return nil -- a request for one kind of action is taken at its word
  end
  local filter = { lnum = cursor.line, namespace = vim.lsp.diagnostic.get_namespace(client.id) }
  local nearest, least = nil, math.huge
  for _, diagnostic in ipairs(vim.diagnostic.get(vim.uri_to_bufnr(params.textDocument.uri), filter)) do
    local range = diagnostic.user_data.lsp.range
    local distance = math.max(range.start.character - cursor.character, cursor.character - range["end"].character)
    if range.start.line == cursor.line then
      if distance <= 0 then
        return nil
      end
      local cost = diagnostic.severity * WIDEST_LINE + distance
      if cost < least then
        nearest, least = diagnostic.user_data.lsp, cost
      end
    end
  end
  return nearest
end

--- Keeping a gap as a test mends no squiggle.
local function is_fix(action)
  return action.kind == "quickfix" and vim.tbl_get(action, "command", "command") ~= "gramlens.server.keepGap"
end

--- A fix's title may go on after that of the same refactoring, with its effect on the conflicts.
local function merged(at_squiggle, at_cursor)
  local fixes = vim.tbl_filter(is_fix, at_squiggle)
  local others = vim.tbl_filter(function(action)
    return not vim.iter(fixes):any(function(fix)
      return vim.startswith(fix.title, action.title) or vim.startswith(action.title, fix.title)
    end)
  end, at_cursor)
  return vim.list_extend(fixes, others)
end

local function widened(client, request, method, params, on_answer, ...)
  if method ~= "textDocument/codeAction" then
    return request(method, params, on_answer, ...)
  end
  return request(method, params, function(failure, actions, ...)
    local squiggle = type(actions) == "table" and not vim.iter(actions):any(is_fix) and nearest_squiggle(client, params)
    if not squiggle then
      return on_answer(failure, actions, ...)
    end
    local rest, there = vim.F.pack_len(...), vim.deepcopy(params)
    there.range = { start = squiggle.range.start, ["end"] = squiggle.range.start }
    there.context.diagnostics = { squiggle }
    request(method, there, function(_, its_actions)
      on_answer(nil, merged(type(its_actions) == "table" and its_actions or {}, actions), vim.F.unpack_len(rest))
    end)
  end, ...)
end

function M.widen(client)
  requests.intercept(client, widened)
end

return M
