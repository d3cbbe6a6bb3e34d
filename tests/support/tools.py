"""The programs that tests run. A missing one is a failure, never a skip."""

import shutil
import subprocess
import sysconfig
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = sorted((ROOT / "examples").iterdir())
NEOVIMS = sorted(path.name for path in Path(sysconfig.get_path("scripts")).glob("nvim*")) or ["nvim"]


@cache
def tool(name):
    found = shutil.which(name, path=sysconfig.get_path("scripts")) or shutil.which(name)
    assert found, f"{name} is not installed; `python3 tasks.py test` installs it"
    return found


def run(*command, check=True, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8", **options)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done
