"""A Lark pattern that backtracks for ever, in an example comment."""

from contextlib import suppress

import psutil

from support.client import running, until

ENDLESS = f"start: SLOW\nSLOW: /(a+)+b/\n// gramlens: accepts {'a' * 60}\n"


def busy_lark_process(server):
    """Starting Lark takes well under a second of processor time, so after that it is matching."""
    with suppress(psutil.NoSuchProcess):
        for child in server.children(recursive=True):
            if "lark.runner" in " ".join(child.cmdline()) and child.cpu_times().user > 1:
                return child
    return None


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


async def test_it_holds_up_no_other_file_and_ends_with_the_server(tmp_path):
    async with running(tmp_path) as editor:
        editor.configure(limits={"match-seconds": 600, "seconds": 600})
        endless = editor.open("endless.lark", ENDLESS)
        matching = await until(lambda: busy_lark_process(editor.process))
        await editor.open("other.lark", 'start: "a"\n// gramlens: accepts b\n').diagnostics("failed-example")
        assert await endless.move_to("SLOW").ask("hover")
        assert not endless.publications[-1].diagnostics
    try:
        await until(lambda: has_ended(matching))
    finally:
        with suppress(psutil.NoSuchProcess):
            matching.kill()


async def test_it_ends_at_the_limit(editor):
    editor.configure(limits={"match-seconds": 1})
    [note] = await editor.open("endless.lark", ENDLESS).diagnostics("limit-reached")
    assert "‘SLOW’ backtracks for over 1 s" in note.message
