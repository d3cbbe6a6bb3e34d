--- A coverage in the sign column. The signs move with the text, and a file that is loaded later gets its own.
local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("gramlens.coverage")
local PRIORITY = 8 -- below a diagnostic's sign, and above those of the usual plugins for git
local SIGNS = {
  covered = { "✓", "GramlensCovered", "DiagnosticOk" },
  partly = { "~", "GramlensPartlyCovered", "DiagnosticWarn" },
  gap = { "✗", "GramlensGap", "DiagnosticError" },
  unreachable = { "-", "GramlensUnreachable", "DiagnosticHint" },
}
local OUTDATED = "GramlensOutdated"

--- The sign of each line on which a part starts, by the file's real path.
local by_path = {}
local is_dim = false

local function link_highlights()
  for _, sign in pairs(SIGNS) do
    vim.api.nvim_set_hl(0, sign[2], { link = sign[3], default = true })
  end
  vim.api.nvim_set_hl(0, OUTDATED, { link = "NonText", default = true })
end

local function signs_of(file)
  local signs = {}
  for _, part in ipairs(file.parts) do
    local row, sign = part.range.start.line, part.count > 0 and SIGNS.covered or SIGNS.gap
    signs[row] = (signs[row] or sign) == sign and sign or SIGNS.partly
  end
  for _, part in ipairs(file.unreachable) do
    signs[part.range.start.line] = signs[part.range.start.line] or SIGNS.unreachable
  end
  return signs
end

local function place(buffer, row, text, highlight, id)
  local options = { id = id, sign_text = text, sign_hl_group = is_dim and OUTDATED or highlight, priority = PRIORITY }
  vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, row, 0, vim.tbl_extend("error", options, { invalidate = true }))
end

local function draw(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  for row, sign in pairs(by_path[vim.fn.resolve(vim.api.nvim_buf_get_name(buffer))] or {}) do
    if row < vim.api.nvim_buf_line_count(buffer) then
      place(buffer, row, sign[1], sign[2])
    end
  end
end

local function loaded_buffers()
  return vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded)
end

--- Replaces all the signs with those of these files.
function M.show(files)
  by_path, is_dim = {}, false
  for _, file in ipairs(files) do
    by_path[vim.fn.resolve(vim.uri_to_fname(file.uri))] = signs_of(file)
  end
  link_highlights()
  loaded_buffers():each(draw)
  vim.api.nvim_create_autocmd("BufReadPost", {
    group = vim.api.nvim_create_augroup("gramlens.signs", {}),
    callback = function(event)
      draw(event.buf)
    end,
  })
end

--- Dims each sign where it now stands.
function M.dim()
  is_dim = true
  for buffer in loaded_buffers() do
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, NAMESPACE, 0, -1, { details = true })) do
      local id, row, _, details = unpack(mark)
      if details.invalid then
        vim.api.nvim_buf_del_extmark(buffer, NAMESPACE, id) -- or an undo would bring it back bright
      else
        place(buffer, row, details.sign_text, OUTDATED, id)
      end
    end
  end
end

return M
