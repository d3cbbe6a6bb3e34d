--- Where the server is, and how to ask it for something.
local programs = require("gramlens.programs")

local M = { is_being_installed = false }

local DETACHED = "the server has stopped, or has left this buffer"

function M.say(message, level)
  vim.notify("gramlens: " .. message, level)
end

--- A longer message would wait for Enter.
function M.say_briefly(message)
  local room = vim.v.echospace - #"gramlens: "
  M.say(vim.fn.strdisplaywidth(message) > room and vim.fn.strcharpart(message, 0, room - 1) .. "…" or message)
end

function M.complain(message)
  M.say(message, vim.log.levels.WARN)
end

--- The virtual environment that `:Gramlens install` fills.
function M.home()
  return vim.fs.joinpath(vim.fn.stdpath("data"), "gramlens")
end

function M.in_home(program)
  return vim.fs.joinpath(M.home(), vim.fn.has("win32") == 1 and ("Scripts/%s.exe"):format(program) or "bin/" .. program)
end

local function installed_program()
  return programs.find(M.in_home("gramlens")) or programs.find("gramlens")
end

--- The plugin's own server comes before one on PATH, since it is always of the plugin's version. The result is never
--- a bare name, which Neovim might find in the current folder.
function M.default_program()
  return installed_program() or M.in_home("gramlens")
end

--- Makes Neovim read the configuration again, and attach the server to the buffers that are open.
function M.restart()
  vim.lsp.enable("gramlens", false)
  vim.lsp.enable("gramlens")
end

local function lacks_default_program()
  local command = vim.lsp.config.gramlens.cmd
  return type(command) == "table" and command[1] == M.in_home("gramlens") and not programs.find(command[1])
end

--- Another plugin may have put the server on PATH after the configuration was read.
function M.start_if_found()
  if lacks_default_program() and installed_program() then
    M.restart()
  end
end

--- Why the configured command cannot be run, if it cannot.
function M.absence()
  local command = vim.lsp.config.gramlens.cmd
  if type(command) ~= "table" or programs.find(command[1]) then
    return nil
  elseif M.is_being_installed then
    return "the server is being installed"
  elseif lacks_default_program() then
    return "the server is not installed; run :Gramlens install"
  end
  return command[1] .. " is neither a program on PATH nor the path of one"
end

function M.why_not_attached()
  return M.absence() or "the server is not attached to this buffer; see :checkhealth gramlens"
end

function M.client_of(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = "gramlens" })[1]
end

--- Runs one of the server's commands on a buffer. A failure is shown as a message, unless `on_failure` takes it.
function M.ask(buffer, command, arguments, on_answer, on_failure)
  on_failure = on_failure or M.complain
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return on_failure("the grammar has been closed")
  end
  local client = M.client_of(buffer)
  if not client then
    return on_failure(M.why_not_attached())
  end
  local params = {
    command = "gramlens.server." .. command,
    arguments = { vim.uri_from_bufnr(buffer), unpack(arguments) },
  }
  -- Neovim never answers the requests of a server that has ended.
  local is_settled, watcher = false, nil
  local function settle(callback, ...)
    if not is_settled then
      is_settled = true
      pcall(vim.api.nvim_del_autocmd, watcher) -- it is gone if the buffer was wiped out
      callback(...)
    end
  end
  watcher = vim.api.nvim_create_autocmd("LspDetach", {
    buffer = buffer,
    callback = vim.schedule_wrap(function(event)
      if event.data.client_id == client.id then
        settle(on_failure, DETACHED)
      end
    end),
  })
  local is_sent = client:request("workspace/executeCommand", params, function(failure, answer)
    if failure then
      settle(on_failure, failure.message)
    else
      settle(on_answer, answer, client)
    end
  end, buffer)
  if not is_sent then
    settle(on_failure, DETACHED)
  end
end

return M
