--- `:Gramlens install`. The install is editable, so that updating the plugin updates the server with it.
local programs = require("gramlens.programs")
local server = require("gramlens.server")

local M = {}

local CLONE = vim.fs.dirname(programs.FOLDER)
local PYTHONS = { "python3", "python3.14", "python3.13", "python3.12", "python3.11", "python", "py" }
local IS_FIT = "import sys, ensurepip; sys.exit(sys.version_info < (3, 11))"
local LONGEST_INSTALL_MS = 10 * 60 * 1000

--- Runs a program from within a coroutine, while Neovim goes on. Gives whether it succeeded, and what it printed.
local function run(command)
  local program = programs.find(command[1])
  if not program then
    return false, command[1] .. " is not a program"
  end
  command = { program, unpack(command, 2) }
  local thread = coroutine.running()
  local started, failure = pcall(vim.system, command, { text = true, cwd = CLONE }, function(done)
    vim.schedule(function()
      assert(coroutine.resume(thread, done))
    end)
  end)
  if not started then
    return false, failure
  end
  local done = coroutine.yield()
  return done.code == 0, vim.trim(done.code == 0 and done.stdout or done.stdout .. done.stderr)
end

local function is_fit(python)
  return (run({ python, "-I", "-c", IS_FIT }))
end

local function find_python()
  for _, python in ipairs(vim.list_extend({ vim.g.python3_host_prog }, PYTHONS)) do
    if is_fit(python) then
      return python
    end
  end
  local found, python = run({ "uv", "python", "find", "--no-project", ">=3.11" })
  return found and is_fit(python) and python or nil
end

local function pip_install(...)
  local options = { "--quiet", "--disable-pip-version-check", "--no-compile", "--constraint", "requirements.lock", ... }
  return run({ server.in_home("python"), "-I", "-m", "pip", "install", unpack(options) })
end

--- Gives what went wrong, if anything did. An environment that works is kept, so a failed update loses nothing.
local function install()
  if vim.fn.filereadable(CLONE .. "/pyproject.toml") == 0 then
    return "the plugin is not in a clone of its repository, which has the server"
  end
  if not run({ server.in_home("python"), "-I", "-m", "pip", "--version" }) then
    local python = find_python()
    if not python then
      return "it needs Python 3.11 or later with venv (on Debian, python3-venv); g:python3_host_prog can name one"
    end
    local made, output = run({ python, "-I", "-m", "venv", "--clear", server.home() })
    if not made then
      return output
    end
  end
  local installed, output = pip_install("--editable", ".")
  if not installed then
    return output
  end
  pip_install("--only-binary", ":all:", "pygraphviz") -- where it has no build, a report makes do with `dot`
end

function M.run()
  if server.is_being_installed then
    return server.say("the server is being installed")
  end
  server.is_being_installed = true
  server.say("installing the server…")
  coroutine.wrap(function()
    local failure = install()
    server.is_being_installed = false
    if failure then
      server.say("the server was not installed: " .. failure, vim.log.levels.ERROR)
    else
      server.restart()
      server.say("the server is installed")
    end
  end)()
  if #vim.api.nvim_list_uis() == 0 then -- a script would quit before the end
    vim.wait(LONGEST_INSTALL_MS, function()
      return not server.is_being_installed
    end)
  end
end

return M
