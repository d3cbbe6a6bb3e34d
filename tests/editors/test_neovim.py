"""The plugin in each Neovim that `tasks.py` has installed. Each script in `neovim/` is one test."""

import os
import shutil
import sysconfig
from pathlib import Path

import pytest

from grammar_core.dialects.registry import all_extensions
from support.tools import EXAMPLES, ROOT, run, tool

SCRIPTS = Path(__file__).parent / "neovim"
NEOVIMS = sorted(path.name for path in Path(sysconfig.get_path("scripts")).glob("nvim*")) or ["nvim"]


@pytest.mark.parametrize("neovim", NEOVIMS)
@pytest.mark.parametrize("script", sorted(SCRIPTS.glob("*.lua")), ids=lambda path: path.stem)
def test_script(script, neovim, tmp_path):
    for example in EXAMPLES:
        shutil.copy(example, tmp_path)
    path = os.pathsep.join([str(Path(tool("gramlens")).parent), os.environ["PATH"]])
    start = f"lua vim.opt.rtp:prepend({{ [[{ROOT / 'neovim-plugin'}]], [[{SCRIPTS}]] }})"
    # With `-l`, a failed assertion is a failed run.
    done = run(
        *(tool(neovim), "--clean", "--headless", "-n", "--cmd", start, "-l", script),
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "HOME": str(tmp_path), "ENDINGS": " ".join(all_extensions())},
        timeout=120,
    )
    assert done.stderr.rstrip().endswith("passed")
