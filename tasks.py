"""Sets up what a task needs, in `.venv` and `node_modules`, and runs it. Needs only Python 3.11 and, for tests, Node.

python3 tasks.py demo     check and repair the bundled examples
python3 tasks.py quick    the tests that need no generator, editor or browser
python3 tasks.py test     all tests, in the real editors too; further arguments go to pytest
python3 tasks.py oldest   the quick tests of what uses a library, on the lowest versions that pyproject.toml allows
python3 tasks.py coverage the lines that no test outside the editors runs
python3 tasks.py lint     ruff, mypy, import-linter, tsc, biome and actionlint
python3 tasks.py vsix     build vscode-extension/gramlens.vsix
python3 tasks.py bench    the benchmarks; further arguments go to them
python3 tasks.py docs     write the manual's pages that come from the code
python3 tasks.py picture  take the README's screenshot
python3 tasks.py lock     renew the lock files (needs uv)
"""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
EXTENSION = ROOT / "vscode-extension"
WORKBENCH = ROOT / "tests" / "node"
BUNDLED = ("pygls", "lark", "jinja2", "pathspec", "railroad-diagrams")
"""All pure Python, so that one VSIX serves every platform. The extension brings its own Graphviz."""
SYSTEM_TOOLS = ("git", "gcc", "bison", "byacc", "flex", "java", "chromium", "pdflatex", "dot", "setpriv")
DEBIAN_PACKAGES = {
    "java": "default-jdk-headless",
    "pdflatex": "texlive-latex-base",
    "dot": "graphviz",
    "setpriv": "util-linux",
}
"""For the tools whose package has another name."""
OLDEST = VENV / "oldest"
LIBRARY_TESTS = (
    "tests/grammar_core/dialects/lark/test_lark.py",
    "tests/server/lsp/test_features.py",
    "tests/server/cli/test_output.py",
    "tests/server/cli/test_run_commands.py",
    "tests/server/cli/test_terminal.py",
    "tests/server/test_walking.py",
)
LIGHT_EDITOR_TESTS = [f"tests/editors/test_{name}.py" for name in ("neovim", "helix", "emacs", "page", "textmate")]
NEOVIMS = ("0.11.7", "0.12.2")
"""The oldest series that the plugin supports, and the newest. Debian 12 has only 0.7."""
ANTLR = "4.13.2"
"""Debian 12 has only 4.7."""
HELIX, EMACS = "25.07.1", "30.2"
ACTIONLINT = "1.7.12"


def run(*command: str | Path, cwd: Path = ROOT, check: bool = True) -> bool:
    """Returns whether it succeeded."""
    program = shutil.which(command[0], path=f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}")
    if program is None:
        sys.exit(f"tasks.py: {command[0]} is needed, and is not installed")
    has_succeeded = subprocess.run([program, *command[1:]], cwd=cwd).returncode == 0
    if check and not has_succeeded:
        sys.exit(f"tasks.py: `{' '.join(map(str, command))}` failed")
    return has_succeeded


def once(stamp: Path, inputs: list[Path], step: Callable[[], None]) -> None:
    """Runs `step` unless it has run on these very inputs."""
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    if not stamp.exists() or stamp.read_text() != digest:
        step()
        stamp.write_text(digest)


def install_python(lock: str, venv: Path = VENV) -> None:
    def install() -> None:
        python = venv / BIN.name / "python"
        if not python.parent.exists():
            subprocess.run([sys.executable, "-m", "venv", venv], check=True)
        run(python, "-m", "pip", "install", "--quiet", "--requirement", lock)
        run(python, "-m", "pip", "install", "--quiet", "--no-deps", "--editable", ".")

    once(venv / f"{lock}.done", [ROOT / lock, ROOT / "pyproject.toml"], install)
    # As pip does for a plain install. Where Python may not write bytecode, each start would else compile it all again.
    run(venv / BIN.name / "python", "-m", "compileall", "-q", "grammar_core", "server")


def install_node(folder: Path, then: Callable[[], object] = lambda: None) -> None:
    def install() -> None:
        run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", cwd=folder)
        then()

    once(folder / "node_modules" / ".done", [folder / "package-lock.json"], install)


def install_workbench() -> None:
    """code-server is VS Code's own workbench, served to a browser. It ships a lock file for its inner package."""
    inner = WORKBENCH / "node_modules" / "code-server" / "lib" / "vscode"
    options = ("--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error")
    install_node(WORKBENCH, lambda: run("npm", "install", *options, cwd=inner))


def install_system_tools() -> None:
    missing = [name for name in SYSTEM_TOOLS if not shutil.which(name)]
    if missing and not shutil.which("apt-get"):
        sys.exit(f"tasks.py: the tests need {', '.join(missing)} on PATH")
    if missing:
        sudo = ["sudo"] if hasattr(os, "geteuid") and os.geteuid() else []
        run(*sudo, "apt-get", "update", "-qq")
        install = ("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-y", "-qq")
        if same_name := [name for name in missing if name not in DEBIAN_PACKAGES]:
            run(*sudo, *install, *same_name)
        if others := [DEBIAN_PACKAGES[name] for name in missing if name in DEBIAN_PACKAGES]:
            run(*sudo, *install, "--no-install-recommends", *others)  # the tests need none of their extras


def install_from_conda(package: str, version: str, program: str, name: str, *options: str) -> None:
    """Installs conda-forge's build, and puts its `program` among the tests' own under `name`."""
    link, prefix = BIN / name, VENV / f"{package}-{version}"
    if link.exists():
        return
    conda = next(filter(shutil.which, ("micromamba", "mamba", "conda")), None)
    if conda is None:
        sys.exit(f"tasks.py: the tests need {package} {version} from conda-forge; install micromamba, mamba or conda")
    channel = ("--override-channels", "--channel=conda-forge")
    run(conda, "create", "--yes", "--quiet", "--prefix", prefix, *channel, *options, f"{package}={version}")
    link.symlink_to(prefix / "bin" / program)


def install_oracles() -> None:
    install_system_tools()
    install_python("requirements-dev.lock")
    install_from_conda("antlr", ANTLR, "antlr4", "antlr4", "--no-deps")  # it runs on the system's Java


def install_editors() -> None:
    for version in NEOVIMS:
        install_from_conda("nvim", version, "nvim", f"nvim-{version}")
    install_from_conda("helix", HELIX, "hx", "hx")
    install_from_conda("emacs", EMACS, "emacs", "emacs")  # conda-forge has no build without GTK
    install_workbench()
    vsix()


def demo() -> None:
    install_python("requirements.lock")
    for command in (
        "check examples/statements.y examples/expression.grammar",
        "sets examples/expression.grammar",
        "fix examples/expression.grammar --apply remove-left-recursion",
    ):
        print(f"\n$ gramlens {command}", flush=True)
        run("gramlens", *command.split(), check=not command.startswith("check"))  # the examples have conflicts


def vsix() -> None:
    install_python("requirements.lock")
    install_node(EXTENSION)
    bundled = EXTENSION / "bundled"
    shutil.rmtree(bundled, ignore_errors=True)
    pip = (BIN / "python", "-m", "pip", "install", "--quiet", "--no-compile", "--target", bundled)
    run(*pip, "--constraint", "requirements.lock", *BUNDLED)
    run(*pip, "--no-deps", ".")
    for compiled in [*bundled.rglob("*.so"), *bundled.rglob("*.pyd")]:  # MarkupSafe does without its own
        compiled.unlink()
    shutil.copy(ROOT / "LICENSE", EXTENSION)
    run("npm", "run", "--silent", "package", cwd=EXTENSION)


def install_all() -> None:
    install_oracles()
    install_editors()


def quick(*arguments: str) -> None:
    install_python("requirements-dev.lock")
    run("pytest", "--quick", "--numprocesses=auto", *arguments)


def test(*arguments: str) -> None:
    install_all()
    if arguments:
        run("pytest", *arguments)
    else:
        run("pytest", "--numprocesses=auto", "--dist=worksteal", "--ignore=tests/editors")
        # The light ones mostly wait. Those in VS Code run alone, since they type at a person's pace.
        _test_editors(*LIGHT_EDITOR_TESTS, processes=3)
        _test_editors("tests/editors", *(f"--ignore={each}" for each in LIGHT_EDITOR_TESTS), processes=0)


def _test_editors(*tests: str, processes: int) -> None:
    """The editors have races of their own, so a failure is run again."""
    if not run("pytest", f"--numprocesses={processes}", *tests, check=False):
        run("pytest", "--last-failed", *tests)


def coverage() -> None:
    install_oracles()
    install_workbench()  # for SARIF's schema
    run("pytest", "--numprocesses=auto", "--ignore=tests/editors", "--cov", "--cov-report=term-missing:skip-covered")


def oldest() -> None:
    install_system_tools()
    install_workbench()  # for SARIF's schema
    install_python("requirements-oldest.lock", OLDEST)
    run(OLDEST / BIN.name / "python", "-m", "pytest", "--numprocesses=auto", *LIBRARY_TESTS)


def lint() -> None:
    install_python("requirements-dev.lock")
    install_node(EXTENSION)
    run("ruff", "check")
    run("ruff", "format", "--check")
    run("mypy")
    run("lint-imports")
    install_from_conda("actionlint", ACTIONLINT, "actionlint", "actionlint", "--no-deps")
    run("actionlint")
    run("npm", "run", "--silent", "lint", cwd=EXTENSION)


def bench(*arguments: str) -> None:
    install_oracles()
    run(BIN / "python", "-m", "benchmarks", *arguments)


def docs() -> None:
    install_python("requirements.lock")
    run(BIN / "python", "docs/generate.py")


def picture() -> None:
    install_all()
    run(BIN / "python", "tests/screenshot.py")


def lock() -> None:
    compile_ = ("uv", "pip", "compile", "-q", "--universal", "--python-version=3.11", "--no-header", "--no-annotate")
    project = ("pyproject.toml", "--extra=graphs")
    run(*compile_, *project, "-o", "requirements.lock")
    run(*compile_, *project, "--group=dev", "-c", "requirements.lock", "-o", "requirements-dev.lock")
    run(*compile_, *project, "--group=oldest", "--resolution=lowest-direct", "-U", "-o", "requirements-oldest.lock")


TASKS: dict[str, Callable[..., None]] = {
    task.__name__: task for task in (demo, quick, test, coverage, oldest, lint, vsix, bench, docs, picture, lock)
}

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is the first thing that an older Python meets
        sys.exit("tasks.py: gramlens needs Python 3.11 or later")
    if sys.argv[1:2] and sys.argv[1] in TASKS:
        TASKS[sys.argv[1]](*sys.argv[2:])
    else:
        sys.exit(__doc__)
