"""The lists that are generated for a new dialect make Neovim and Emacs know its files."""

import re
import shutil

import pytest

from dialect_lists import generated_files
from support.git import put
from support.tiny import RULE, register_tiny
from support.tools import NEOVIMS, ROOT, run, tool

ITS_FILES = {"g.tiny": "", "Tinyfile": "", "rules.y": "", "rules.txt": f"Notes\n{RULE}", "marked.txt": "<%> = a\n"}
OTHER_FILES = {"MyTinyfile": "", "prose.txt": f"So a {RULE}", "rules.md": RULE, "more_rules.y": ""}


@pytest.mark.parametrize("neovim", NEOVIMS)
def test_neovim_knows_its_files(neovim, tmp_path, monkeypatch):
    register_tiny(monkeypatch)
    put(tmp_path, ITS_FILES | OTHER_FILES)
    shutil.copytree(ROOT / "neovim-plugin", tmp_path / "neovim-plugin")
    put(tmp_path, {path: text for path, text in generated_files(ROOT).items() if path.startswith("neovim-plugin")})
    script = """
        vim.opt.rtp:prepend("neovim-plugin")
        vim.cmd("filetype plugin on")
        require("gramlens.filetypes").register()
        for _, name in ipairs(arg) do
          vim.cmd.edit(name)
          io.write(vim.bo.filetype == "tiny" and vim.bo.commentstring == "# %s" and name .. " " or "")
        end"""
    put(tmp_path, {"script.lua": script})
    command = (tool(neovim), "--clean", "-n", "-l", "script.lua", *ITS_FILES, *OTHER_FILES)
    assert run(*command, cwd=tmp_path).stdout.split() == list(ITS_FILES)


def test_emacs_knows_its_files(tmp_path, monkeypatch):
    register_tiny(monkeypatch)
    set_up = re.search(r"```elisp\n(.*?)```", generated_files(ROOT)["docs/editors.md"], re.S)[1]
    script = """
        (advice-add 'eglot-ensure :override #'ignore)
        (dolist (name command-line-args-left)
          (with-current-buffer (find-file-noselect name)
            (when (eq major-mode 'gramlens-tiny-mode) (princ (concat name " ")))))"""
    put(tmp_path, ITS_FILES | OTHER_FILES | {"init.el": set_up + script})
    command = (tool("emacs"), "--quick", "--batch", "--load", "init.el", *ITS_FILES, *OTHER_FILES)
    assert run(*command, cwd=tmp_path).stdout.split() == list(ITS_FILES)
