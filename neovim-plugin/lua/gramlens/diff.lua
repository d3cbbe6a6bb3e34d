--- `:Gramlens diff`: what the buffer parses differently from the saved file, or from a revision.
local following = require("gramlens.following")
local server = require("gramlens.server")
local views = require("gramlens.views")
local wrapped = require("gramlens.wrapping").wrapped

local M = {}

local CAUSES = vim.api.nvim_create_namespace("gramlens.diff")
local KEYS = "<CR> cause   t try   a accepts   r rejects   R again   q close"

--- The comparison that the view shows or waits for: its `grammar`, `base` and `view`, and later `by_row`.
local shown

local function set_title(comparison, title)
  views.set_title(comparison.view, title)
end

--- Only the server knows all that a comparison rests on: both versions, with their scanners and imports.
local function show_age()
  local comparison = shown
  local function show(reason)
    if shown == comparison then
      local warning = ("%%#WarningMsg#%s R compares again."):format((reason:gsub("%%", "%%%%")))
      set_title(comparison, reason ~= "" and warning or next(comparison.by_row or {}) and KEYS or "")
    end
  end
  if comparison and comparison.has_ended then
    server.ask(comparison.grammar, "diffOutdated", {}, show, function(failure)
      show(("Out of date: %s."):format((failure:gsub("%.$", ""))))
    end)
  end
end

local function visit(comparison, difference)
  if not vim.api.nvim_buf_is_loaded(comparison.grammar) then
    return server.complain("the grammar has been closed")
  elseif type(difference.elsewhere) == "table" then
    local path, line = unpack(difference.elsewhere)
    require("gramlens.visiting").enter(vim.fn.bufadd(path))
    return vim.cmd(("normal! %dG^"):format(line))
  elseif not difference.mark then
    return server.complain("no cause was found for this difference")
  end
  local row = vim.api.nvim_buf_get_extmark_by_id(comparison.grammar, CAUSES, difference.mark, {})[1] or 0
  require("gramlens.visiting").enter(comparison.grammar)
  vim.cmd(("normal! %dG^"):format(row + 1))
end

local function try(comparison, difference)
  require("gramlens.try").with_input(comparison.grammar, difference.start, difference.input)
end

local function keeping(claim)
  return function(comparison, difference)
    if not vim.list_contains(difference.claims, claim) then
      return server.complain(("this difference cannot be kept as %s"):format(claim))
    end
    server.ask(comparison.grammar, "keep", { claim, difference.input }, function(answer, client)
      if answer.edit then
        vim.lsp.util.apply_workspace_edit(answer.edit, client.offset_encoding)
        server.say(answer.message)
      end
    end)
  end
end

local function map_keys(comparison)
  local function map(key, description, action)
    vim.keymap.set("n", key, function()
      local difference = comparison.by_row and comparison.by_row[vim.fn.line(".")]
      if difference and not difference.input and action ~= visit then
        server.complain(difference.elsewhere and "an input file has no sentence" or "a conflict has no sentence")
      elseif difference then
        action(comparison, difference)
      else
        server.complain("the cursor is on no difference")
      end
    end, { buffer = comparison.view, desc = description, nowait = true })
  end
  map("<CR>", "Go to the cause", visit)
  map("t", "Try the sentence", try)
  map("a", "Keep the sentence as an accepts comment", keeping("accepts"))
  map("r", "Keep the sentence as a rejects comment", keeping("rejects"))
  vim.keymap.set("n", "R", function()
    M.run(comparison.grammar, comparison.base)
  end, { buffer = comparison.view, desc = "Compare again" })
end

local function cancel(comparison)
  if comparison and not comparison.has_ended and vim.api.nvim_buf_is_loaded(comparison.grammar) then
    comparison.has_ended = true
    server.ask(comparison.grammar, "cancelDiff", {}, function() end, function() end)
  end
end

local function watch(comparison)
  local group = vim.api.nvim_create_augroup("gramlens.diff", {})
  vim.api.nvim_create_autocmd("BufWipeout", {
    group = group,
    buffer = comparison.view,
    callback = function()
      cancel(comparison)
      shown = nil
    end,
  })
  vim.api.nvim_create_autocmd("LspProgress", {
    group = group,
    pattern = "report",
    callback = function(event)
      local progress = event.data.params.value
      if not comparison.has_ended and vim.startswith(tostring(event.data.params.token), "diff/") then
        set_title(comparison, ("%d%%%%  %s"):format(progress.percentage, progress.message))
      end
    end,
  })
  if not vim.b[comparison.view].gramlens_is_followed then -- a view is used again for the next comparison
    vim.b[comparison.view].gramlens_is_followed = true
    following.follow(comparison.view, show_age)
  end
end

local function prose(comparison, text)
  return wrapped(text, vim.api.nvim_win_get_width(vim.fn.win_findbuf(comparison.view)[1] or 0))
end

local function show(comparison, answer)
  local grammar, rows = comparison.grammar, {}
  comparison.by_row = {}
  vim.api.nvim_buf_clear_namespace(grammar, CAUSES, 0, -1)
  local function add(entry, lines)
    if type(entry.line) == "number" then
      entry.mark = vim.api.nvim_buf_set_extmark(grammar, CAUSES, entry.line - 1, 0, { strict = false })
    end
    for _, row in ipairs(lines) do
      table.insert(rows, row)
      comparison.by_row[#rows] = entry
    end
  end
  for _, difference in ipairs(answer.differences) do
    add(difference, vim.split(difference.text .. "\n", "\n"))
  end
  for _, input in ipairs(answer.inputs or {}) do
    add(input, vim.split(input.text .. "\n", "\n"))
  end
  vim.list_extend(rows, prose(comparison, answer.summary))
  for _, conflict in ipairs(answer.conflicts or {}) do
    add(conflict, vim.split("\n" .. conflict.text, "\n"))
  end
  views.fill(comparison.view, rows)
  set_title(comparison, next(comparison.by_row) and KEYS or "")
  show_age()
end

function M.run(grammar, base)
  cancel(shown)
  base = base == "" and (vim.bo[grammar].modified and "saved" or "HEAD") or base
  views.open("diff", grammar, ("Comparing with %s. q cancels."):format(base == "saved" and "the saved file" or base))
  local comparison = { grammar = grammar, base = base, view = vim.api.nvim_get_current_buf() }
  shown = comparison
  set_title(comparison, "")
  map_keys(comparison)
  watch(comparison)
  local function ending(action)
    return function(answer)
      if shown == comparison and vim.api.nvim_buf_is_loaded(grammar) then
        comparison.has_ended = true
        set_title(comparison, "")
        action(comparison, answer)
      end
    end
  end
  server.ask(grammar, "diff", { base }, ending(show), ending(function(_, failure)
    views.fill(comparison.view, prose(comparison, failure))
  end))
end

return M
