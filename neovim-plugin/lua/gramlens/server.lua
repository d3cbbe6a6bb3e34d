--- Where the server is, and how to ask it for something.
local M = { is_being_installed = false }

function M.say(message, level)
  vim.notify("gramlens: " .. message, level)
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

--- The plugin's own server comes before one on PATH, since it is always of the plugin's version.
function M.default_program()
  local own = M.in_home("gramlens")
  return vim.fn.executable(own) == 1 and own or "gramlens"
end

--- Why the configured command cannot be run, if it cannot.
function M.absence()
  local command = vim.lsp.config.gramlens.cmd
  if type(command) ~= "table" or vim.fn.executable(command[1]) == 1 then
    return nil
  elseif M.is_being_installed then
    return "the server is being installed"
  elseif command[1] == "gramlens" then
    return "the server is not installed; run :Gramlens install"
  end
  return command[1] .. " is not a program"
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
  client:request("workspace/executeCommand", params, function(failure, answer)
    if failure then
      on_failure(failure.message)
    else
      on_answer(answer, client)
    end
  end, buffer)
end

return M
