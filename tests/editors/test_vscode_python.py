"""How the extension finds its Python, in real VS Code. The old Python, `py` and `uv` are stand-ins."""

import pytest
from playwright.sync_api import expect

from support.workbench import BARE_PYTHON

OLD_PYTHON = "sys.version_info = (3, 9, 6); exec(sys.argv[-1])"
NEW_PYTHON = "os.execv(sys.executable, [sys.executable, *sys.argv[1:]])"
LAUNCHER = f"""
flag = sys.argv.pop(1)
if flag == "-0":
    print(" -V:3.9 *         Python 3.9 (64-bit)\\r\\n -V:3.13          Python 3.13 (64-bit)\\r")
elif flag == "-V:3.13":
    {NEW_PYTHON}
else:
    {OLD_PYTHON}
"""
UV = "assert sys.argv[1:3] == ['python', 'find'] and sys.argv[-1] == '>=3.11'; print(sys.executable)"


def write_program(path, source):
    path.write_text(f"#!{BARE_PYTHON}\nimport os, sys\n{source}")
    path.chmod(0o755)


@pytest.fixture
def programs(workbench_home, workbench_address):
    """The folder that is the workbench's PATH, with a `python3` that is too old."""
    folder = workbench_home / "bin"
    (folder / "python3").unlink()
    write_program(folder / "python3", OLD_PYTHON)
    yield folder
    for program in folder.iterdir():
        program.unlink()
    (folder / "python3").symlink_to(BARE_PYTHON)


def test_a_status_item_stays_until_a_new_python_is_found_by_name_or_by_py_or_uv(programs, window):
    window.open("expression.grammar")
    status = window(".statusbar-item").filter(has_text="gramlens needs Python 3.11+")
    message = window(".notification-toast").filter(has_text="found only 3.9. Install one")
    for name, source in (("python3.13", NEW_PYTHON), ("py", LAUNCHER), ("uv", UV)):
        expect(message).to_have_count(1)
        window.keys.press("Escape")
        expect(message).to_have_count(0)
        expect(window.squiggles).to_have_count(0)
        write_program(programs / name, source)
        status.click()
        message.get_by_role("button", name="Try Again").click()
        expect(window.squiggles).to_have_count(2)
        expect(status).to_have_count(0)
        (programs / name).unlink()
        window.command("gramlens: Restart Server")
