"""The plugin in each Neovim that `tasks.py` has installed. Each script in `neovim/` is one test."""

import os
import shutil
from pathlib import Path

import pytest

from grammar_core.dialects.registry import DIALECTS
from support.tools import EXAMPLES, NEOVIMS, ROOT, run, tool

SCRIPTS = Path(__file__).parent / "neovim"
ENDINGS = [ending for entry in DIALECTS.values() for ending in entry.extensions]


def run_script(neovim, script, folder, set_up):
    """`set_up` is the user's `init.lua`. With `-l`, a failed assertion is a failed run."""
    for example in EXAMPLES:
        shutil.copy(example, folder)
    (folder / "init.lua").write_text(f"vim.opt.rtp:prepend([[{SCRIPTS}]])\n{set_up}")
    homes = {f"XDG_{kind}_HOME": str(folder / kind.lower()) for kind in ("DATA", "STATE")} | {"NVIM_APPNAME": "tests"}
    path = os.pathsep.join([str(Path(tool("gramlens")).parent), os.environ["PATH"]])
    done = run(
        *(tool(neovim), "--headless", "-n", "-u", "init.lua", "-l", script),
        cwd=folder,
        env={**os.environ, **homes, "PATH": path, "ENDINGS": " ".join(ENDINGS)},
        timeout=300,
    )
    assert done.stderr.rstrip().endswith("passed"), done.stderr


@pytest.mark.parametrize("neovim", NEOVIMS)
@pytest.mark.parametrize("script", sorted(SCRIPTS.glob("*.lua")), ids=lambda path: path.stem)
def test_script(script, neovim, tmp_path):
    run_script(neovim, script, tmp_path, f"vim.opt.rtp:prepend([[{ROOT / 'neovim-plugin'}]])")


@pytest.mark.parametrize("neovim", NEOVIMS)
@pytest.mark.parametrize("folder", [ROOT, ROOT / "neovim-plugin"], ids=["root", "neovim-plugin"])
def test_either_folder_is_the_plugin_even_after_neovims_own_files(folder, neovim, tmp_path):
    run_script(neovim, SCRIPTS / "without_a_server.lua", tmp_path, f"vim.opt.rtp:append([[{folder}]])")


def test_a_url_installs_the_plugin_and_one_command_its_server(tmp_path):
    repository = tmp_path / "gramlens"
    tracked = run("git", "ls-files", "--cached", "--others", "--exclude-standard", "-z", cwd=ROOT).stdout
    for name in tracked.split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    for step in (["init"], ["add", "."], ["-c", "user.name=a", "-c", "user.email=a@b", "commit", "--message=All"]):
        run("git", *step, cwd=repository)
    set_up = f"vim.pack.add({{ '{repository.as_uri()}' }}, {{ confirm = false }})"
    run_script(NEOVIMS[-1], SCRIPTS / "once" / "install.lua", tmp_path, set_up)


def test_the_help_has_fresh_tags_and_every_subcommand(tmp_path):
    run_script(NEOVIMS[-1], SCRIPTS / "once" / "help.lua", tmp_path, f"vim.opt.rtp:prepend([[{ROOT}]])")
