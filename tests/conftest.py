import gc
import logging
import re
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")

_HERE = Path(__file__).parent
_QUICK = [_HERE / each for each in ("grammar_core", "server/cli/test_cli.py", "server/lsp/test_features.py")]
_USES_AN_ORACLE = re.compile(r"^from support(?:\.| import .*)(?:bison|flex|antlr)", re.MULTILINE)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only the tests that need nothing but Python")


def pytest_ignore_collect(collection_path, config):
    if not config.getoption("--quick") or not collection_path.match("test_*.py"):
        return None
    is_listed = any(collection_path.is_relative_to(each) for each in _QUICK)
    return not is_listed or bool(_USES_AN_ORACLE.search(collection_path.read_text("utf-8")))


def pytest_collection_finish():
    """The modules and the collected tests live to the end, so the garbage collector need not walk them again."""
    gc.freeze()
    gc.set_threshold(200_000)


def pytest_collection_modifyitems(items):
    """A failed test is run again only if it is marked `flaky`, with a `reason` that names an editor's own race."""
    for item in items:
        if any(not mark.kwargs.get("reason") for mark in item.iter_markers("flaky")):
            raise pytest.UsageError(f"{item.nodeid} is marked flaky, and needs a reason that names the editor's race")


def pytest_runtest_setup(item):
    if mark := item.get_closest_marker("flaky"):
        item.user_properties.append(("race", mark.kwargs["reason"]))


def pytest_terminal_summary(terminalreporter):
    for report in terminalreporter.stats.get("rerun", []):
        terminalreporter.section(f"RERUN {report.nodeid}", yellow=True)
        terminalreporter.line(f"Its mark says: {dict(report.user_properties).get('race')}")
        terminalreporter.line(report.longreprtext)


@pytest.fixture(autouse=True)
def no_fault_is_only_logged(caplog):
    """The product logs a fault in a check and goes on. A test must not."""
    yield
    faults = [record for record in caplog.get_records("call") if record.name == "gramlens"]
    assert not [logging.Formatter().format(record) for record in faults]
