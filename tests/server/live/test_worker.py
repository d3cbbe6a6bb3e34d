"""The server stays at work whatever its worker does, and leaves nothing behind."""

import asyncio
import gc
import signal
import subprocess
import sys
from contextlib import nullcontext
from unittest.mock import Mock
from weakref import WeakSet

import psutil
import pytest
from lsprotocol import types

from benchmarks.generated import sql_like
from gramlens.live.open_file import OpenFile
from gramlens.live.publisher import DiagnosticsPublisher
from gramlens.live.worker import Worker
from grammar_core.base.edits import Edit
from support.client import Editor, until

AMBIGUOUS = "%%\ns: s s | 'x' ;\n"


def endless(size=22):
    """Its LR(0) automaton has more than 2**size states."""
    rules = [f"s: {' | '.join(f'a{each}' for each in range(size))} ;"]
    for each in range(size):
        others = [f"T{other} a{each}" for other in range(size) if other != each]
        rules.append(f"a{each}: {' | '.join(others)} | T{each} ;")
    return f"%token {' '.join(f'T{each}' for each in range(size))}\n%%\n" + "\n".join(rules)


async def test_a_killed_worker_is_restarted_and_the_user_told_once(new_editor):
    buffer = new_editor.open("g.y", AMBIGUOUS)
    await buffer.diagnostics("shift-reduce")
    for old, new, codes in (("s s", "s 'y'", ()), ("s 'y'", "s s", ("shift-reduce",))):
        new_editor.process.children()[0].kill()
        assert "FIRST" in await buffer.hover("s:")
        buffer.replace(old, new)
        await buffer.diagnostics(*codes)
    assert len(new_editor.messages) == 1
    assert "started again" in new_editor.messages[0]


async def test_an_analysis_past_its_time_is_stopped_and_the_rest_works(editor):
    editor.configure(limits={"seconds": 1, "states": 10**9})
    buffer = editor.open("g.y", endless())
    await until(lambda: editor.messages)
    assert "‘limits.seconds’" in editor.messages[0]
    assert "FIRST" in await buffer.hover("s:")
    await editor.open("small.y", AMBIGUOUS).diagnostics("shift-reduce")
    assert len(editor.messages) == 1


async def test_long_work_shows_progress_holds_up_no_other_file_and_can_be_cancelled(new_editor):
    new_editor.configure(limits={"states": 10**9})
    new_editor.open("g.y", endless())
    await new_editor.open("small.y", AMBIGUOUS).diagnostics("shift-reduce")
    reports = new_editor.client.progress_reports
    token = await until(lambda: next((token for token in reports if reports[token]), None))
    assert [each.kind for each in reports[token]] == ["begin"]
    new_editor.client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    await until(lambda: reports[token][-1].kind == "end")
    (worker,) = new_editor.process.children()
    await until(lambda: worker.cpu_percent(0.2) < 10)


async def fine_then_endless(editor, **limits):
    editor.configure(limits={"states": 10**9, **limits})
    buffer = editor.open("g.y", "%%\ns: 'x' ;\n")
    assert "no conflicts" in await buffer.verdict()
    buffer.edit(0, len(buffer.text), endless())
    return buffer


async def assert_unfinished(buffer, reason):
    verdict = await buffer.verdict()
    assert verdict.startswith("Not fully checked")
    assert reason in verdict
    assert buffer.editor.notifications[-1].verdict == verdict
    (note,) = await buffer.diagnostics("limit-reached")
    assert reason in note.message
    buffer.edit(0, len(buffer.text), "%%\ns: 'x' ;\n")
    assert "no conflicts" in await buffer.verdict()
    await buffer.diagnostics()


async def test_the_verdict_tells_of_a_time_out(editor):
    await assert_unfinished(await fine_then_endless(editor, seconds=2), "stopped after 2 s")


async def test_the_verdict_tells_of_a_slow_analysis_and_of_its_cancellation(new_editor):
    buffer, reports = await fine_then_endless(new_editor), new_editor.client.progress_reports
    (lens,) = await asyncio.wait_for(buffer.ask("codeLens", False), 10)
    assert lens.command.title == new_editor.notifications[-1].verdict == "Analysing…"
    token = await until(lambda: next((token for token in reports if len(reports[token]) == 1), None))
    new_editor.client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    await assert_unfinished(buffer, "cancelled")


async def test_the_verdict_tells_of_a_worker_that_keeps_dying(new_editor):
    buffer, killed = await fine_then_endless(new_editor), []
    await buffer.diagnostics()
    for _ in range(3):
        (worker,) = await until(lambda: [each for each in new_editor.process.children() if each not in killed])
        worker.kill()
        killed.append(worker)
    await assert_unfinished(buffer, "process ended")


async def test_a_newer_edit_supersedes_the_run_under_way(new_editor):
    new_editor.configure(limits={"states": 10**9})
    buffer = new_editor.open("g.y", endless())
    await buffer.diagnostics()
    buffer.edit(0, len(buffer.text), AMBIGUOUS)
    await buffer.diagnostics("shift-reduce")
    (worker,) = new_editor.process.children()
    await until(lambda: worker.cpu_percent(0.2) < 10)


async def test_a_burst_of_typing_builds_no_queue(editor):
    buffer = editor.open("g.y", sql_like())
    await buffer.diagnostics(where=lambda found: True)
    editor.process.suspend()  # so that the keys come faster than it reads, on any machine
    for count in range(100):
        buffer.replace("\nname:\t", f"\nname:\tNUMBER {'K1 ' * count}K2 | ")
    buffer.replace("\nscript:\t", "\nscript:\tscript script | ")
    editor.process.resume()
    await buffer.diagnostics(where=lambda found: any(each.code == "shift-reduce" for each in found))
    assert len(buffer.publications) < 50


async def test_a_fix_that_is_picked_before_it_was_tried_is_resolved(editor):
    buffer = editor.open("g.y", sql_like(3).replace("%expect 0\n", "").replace("%left OP7\n", "%token OP7\n"))
    await buffer.diagnostics(where=lambda found: any("‘OP7’ has no precedence" in each.message for each in found))
    untried = [each for each in await buffer.actions("expr OP7 expr") if not each.edit and "OP7" in each.title]
    resolved = await editor.client.code_action_resolve_async(untried[0])
    assert "removes" in resolved.title
    buffer.apply(resolved.edit)
    await buffer.diagnostics(where=lambda found: not any("‘OP7’ has no precedence" in each.message for each in found))
    with pytest.raises(Exception, match="text has changed"):
        await editor.client.code_action_resolve_async(untried[0])


@pytest.mark.parametrize("how", ["exit", "end of input", "the editor dies", "killed"])
async def test_no_process_is_left_behind(tmp_path, how):
    parent, editor = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE), Editor(tmp_path)
    await editor.start("code", process_id=parent.pid, initialization_options={"limits": {"states": 10**9}})
    await editor.open("g.y", endless()).diagnostics()
    processes = [editor.process, *editor.process.children()]
    if how == "exit":
        await editor.client.shutdown_session()
    elif how == "end of input":
        editor.client._server.stdin.close()
    else:
        (parent if how == "the editor dies" else editor.process).kill()
        parent.poll() if how == "killed" else parent.wait()
    await until(lambda: not any(map(_lives, processes)), seconds=10)
    assert len(processes) == 2
    assert (await asyncio.wait_for(editor.client._server.wait(), 5) == 0) == (how == "exit")
    parent.kill()
    parent.communicate()
    await editor.client.stop()


@pytest.fixture
def signals_not_ignored():
    """A shell's background job ignores SIGINT, and so would the server that it starts."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("signals_not_ignored")
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT], ids=lambda each: each.name)
async def test_a_signal_leaves_no_folder_and_no_process(tmp_path, monkeypatch, number):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    editor = Editor(tmp_path)
    await editor.start("code")
    buffer = editor.open("g.y", AMBIGUOUS)
    await buffer.diagnostics("shift-reduce")
    await editor.client.workspace_execute_command_async(
        types.ExecuteCommandParams("gramlens.server.report", [buffer.uri])
    )
    processes = [editor.process, *editor.process.children()]
    assert list(tmp_path.glob("gramlens-*"))
    editor.process.send_signal(number)
    await until(lambda: not any(map(_lives, processes)), seconds=10)
    await editor.client.stop()
    assert not list(tmp_path.glob("gramlens-*"))


def _lives(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


async def test_a_menu_on_many_conflicts_is_short_and_starts_with_their_fixes(editor):
    buffer = editor.open("g.y", sql_like().replace("\nexpr:\t", "\nexpr:\texpr expr | "))
    await buffer.diagnostics(where=lambda found: any(each.code == "shift-reduce" for each in found))
    actions = await buffer.actions("expr expr")
    assert actions[0].kind == "quickfix"
    assert actions[0].title.startswith("‘%")
    assert len(actions) <= 5


async def test_a_superseded_text_is_freed_without_the_collector():
    """The server collects garbage rarely, so a cycle would hold a copy of a large file for each key."""
    file, worker = OpenFile("untitled:g", None, "g.y", endless(), 1, lambda path: None), Worker()
    publisher = DiagnosticsPublisher(file, worker, Mock(progress=lambda *_: nullcontext()))
    documents = WeakSet()
    gc.disable()
    try:
        for count in range(8):
            file.edit(Edit(0, 0, f"%token T{count}\n"))
            publisher.refresh()
            documents.add((await file.snapshot()).document)
            await until(lambda: publisher.results_for(file._snapshot))
        await until(lambda: len(documents) <= 3, seconds=5)
    finally:
        gc.enable()
        publisher.close()
        worker.stop()
