"""How the extension starts, and which programs it runs. The old Python, `py` and `uv` are stand-ins."""

import json

import pytest
from playwright.sync_api import expect

from support.tools import run, tool
from support.workbench import BARE_PYTHON, user_settings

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
HESITANT_SERVER = """\
import os, pathlib, sys, time
order = pathlib.Path(__file__).with_name("order")
while not (order.exists() and (word := order.read_text())):  # the file is empty while it is being written
    time.sleep(0.05)
if word == "fail":
    sys.exit(1)
os.execv({gramlens!r}, [{gramlens!r}, *sys.argv[1:]])
"""


def write_program(path, source):
    path.write_text(f"#!{BARE_PYTHON}\nimport os, sys\n{source}")
    path.chmod(0o755)


def test_a_scanner_in_plain_text_wakes_the_extension_and_nothing_of_the_open_folder_is_run(new_window, tmp_path):
    for name in ("gramlens", "pygls", "json", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    (tmp_path / "scanner.ll").write_text("%%\n[a-z]+ ;\nif ;\n")
    window = new_window()
    window.open("scanner.ll")
    expect(window.squiggles).to_have_count(1)
    window.open("expression.grammar")
    expect(window.squiggles).to_have_count(2)
    assert not (tmp_path / "ran").exists()


def test_a_workspace_that_names_inputs_has_its_tests_before_any_file_is_open(new_window, tmp_path):
    (tmp_path / "gramlens.toml").write_text('[[inputs]]\ngrammar = "statements.y"\naccepts = ["*.txt"]\n')
    (tmp_path / "one.txt").write_text("print 1")
    window = new_window()
    window('.activitybar [aria-label^="Testing"]').first.click()
    expect(window(".test-explorer")).to_contain_text("statements.y")


def test_a_setting_that_names_no_python_is_one_message_and_may_start_at_home(new_window, tmp_path):
    (tmp_path / ".vscode").mkdir()
    (tmp_path / ".vscode/settings.json").write_text('{"gramlens.python": "no-such-python"}')
    window = new_window()
    window.open("statements.y")
    expect(window(".notification-toast").filter(has_text="names no-such-python, which does not run")).to_have_count(1)
    (tmp_path / ".vscode/settings.json").write_text('{"gramlens.python": "~/bin/python3"}')
    expect(window.squiggles.first).to_be_visible()


@pytest.fixture
def order(tmp_path):
    """The file that a server waits for, and that tells it whether to fail."""
    program = tmp_path / "hesitant"
    program.write_text(f"#!{BARE_PYTHON}\n{HESITANT_SERVER.format(gramlens=str(tool('gramlens')))}")
    program.chmod(0o755)
    (tmp_path / ".vscode").mkdir()
    (tmp_path / ".vscode/settings.json").write_text(json.dumps({"gramlens.executable": str(program)}))
    (tmp_path / "broken.y").write_text("%%\ns: 'x' {")
    return tmp_path / "order"


def test_the_panel_says_that_the_server_is_starting_or_down_or_that_the_file_is_broken(order, new_window):
    window = new_window()
    window.open("broken.y")
    panel = window.panel()
    expect(panel.locator("body")).to_contain_text("is starting")
    order.write_text("fail")
    expect(panel.locator("body")).to_contain_text("did not start")
    order.write_text("serve")
    panel.get_by_role("link", name="Try again").click()
    expect(panel.locator("#notice")).to_contain_text("syntax error")
    window(".view-lines").click()
    window.keys.press("Control+End")
    window.keys.type("};")
    expect(panel.locator("h1")).to_contain_text("no conflicts")
    expect(panel.locator("#notice")).to_be_hidden()


@pytest.fixture
def programs(workbench):
    """The folder that is the workbench's PATH, with a `python3` that is too old."""
    folder = workbench.home / "bin"
    (folder / "python3").unlink()
    write_program(folder / "python3", OLD_PYTHON)
    yield folder
    for program in folder.iterdir():
        program.unlink()
    (folder / "python3").symlink_to(BARE_PYTHON)


def test_a_status_item_stays_until_a_new_python_is_found_by_name_or_by_py_or_uv(programs, new_window):
    window = new_window()
    window.open("expression.grammar")
    status = window(".statusbar-item").filter(has_text="gramlens needs Python 3.11+")
    message = window(".notification-toast").filter(has_text="found only 3.9. Install one")
    for name, source in (("python3.13", NEW_PYTHON), ("py", LAUNCHER), ("uv", UV)):
        expect(message).to_have_count(1)
        window.keys.press("Escape")
        expect(message).to_have_count(0)
        expect(window.squiggles).to_have_count(0)
        write_program(programs / name, source)
        window.click_for(status, message)
        message.get_by_role("button", name="Try Again").click()
        expect(window.squiggles).to_have_count(2)
        expect(status).to_have_count(0)
        (programs / name).unlink()
        window.command("gramlens: Restart Server")


def write_marking_program(path, marker, real):
    """It leaves a marker file, and then does the work of the real program."""
    path.parent.mkdir(exist_ok=True)
    write_program(path, f"open({str(marker)!r}, 'w')\nos.execv({str(real)!r}, [{str(real)!r}, *sys.argv[1:]])")


def test_restricted_mode_runs_nothing_of_the_folder_and_no_git_until_it_is_trusted(
    programs, workbench, new_window, tmp_path, tmp_path_factory
):
    markers, outside = tmp_path_factory.mktemp("markers"), tmp_path_factory.mktemp("outside")
    write_marking_program(tmp_path / "tools/gramlens", markers / "gramlens", tool("gramlens"))
    write_marking_program(tmp_path / "tools/python", markers / "python", BARE_PYTHON)
    write_marking_program(programs / "git", markers / "git", tool("git"))
    (programs / "python").symlink_to(tmp_path / "tools/python")
    write_program(programs / "python3.13", NEW_PYTHON)
    (outside / "Words.g4").write_text("grammar Words;\nword: 'x';\n")
    (tmp_path / "Main.g4").write_text("grammar Main;\nimport Words;\nmain: word EOF;\n")
    (tmp_path / "gramlens.toml").write_text(f"import-paths = [{json.dumps(str(outside))}]\n")
    for step in (["init"], ["add", "."], ["-c", "user.name=a", "-c", "user.email=a@b", "commit", "--message=All"]):
        run("git", *step, cwd=tmp_path)
    settings = {
        "security.workspace.trust.enabled": True,
        "gramlens.executable": "${workspaceFolder}/tools/gramlens",
        "gramlens.python": "tools/python",
    }
    with user_settings(workbench.home, settings):
        window = new_window()
        expect(window(".statusbar")).to_contain_text("Restricted Mode")
        window.open("Main.g4")
        expect(window.verdict).to_contain_text("1 rule")
        window.command("gramlens: Compare with HEAD")
        panel = window.shown_panel
        expect(panel.locator("#import-fault")).to_be_visible()
        expect(panel.locator("main")).to_contain_text("until you trust")
        assert not list(markers.iterdir())

        trust = window.page.get_by_role("button", name="Trust", exact=True)
        window.click_for(window(".statusbar-item").filter(has_text="Restricted Mode"), trust)
        trust.click()
        window(".tab").filter(has_text="Main.g4").click()
        expect(window.verdict).to_contain_text("2 rules")
        panel.get_by_role("button", name="HEAD").click()
        expect(panel.locator("h1")).to_contain_text("Same")
        assert {marker.name for marker in markers.iterdir()} == {"gramlens", "git"}
