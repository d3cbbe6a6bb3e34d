"""Work that is shared with child processes gives what it gives without them."""

import os
from functools import partial
from itertools import count, islice

import psutil
import pytest

from grammar_core.base.budget import Interrupted, watched
from grammar_core.project.parallel import in_parallel
from support import sharing
from support.screens import document

GRAMMAR = "%token NUM\n%%\nsum: sum '+' NUM | one ;\none: NUM ;\n"
FOLDER = {"g.y": GRAMMAR, "g.l": "%%\n[0-9]+ return NUM;\n\"+\" return '+';\n", "a": "1", "b": "2"}
TEXTS = ["1", "1+2", "1+", "+"] * 5


@pytest.fixture(autouse=True)
def _shared(monkeypatch):
    sharing.share_at_once(monkeypatch)


def _verdicts(opened):
    verdicts, pids = zip(*in_parallel(sharing.verdict, opened, TEXTS), strict=True)
    assert len(set(pids)) == 2
    return list(verdicts)


def test_a_child_reads_the_grammar_with_its_scanner_and_its_start():
    opened = document(GRAMMAR, "g.y", FOLDER)
    assert _verdicts(opened) == [True, True, False, False] * 5
    assert _verdicts(opened.starting_at("one")) == [True, False, False, False] * 5
    skipping = document('%%\n[0-9]+ return NUM;\n"+" ;\n', "g.l")
    assert _verdicts(opened.with_partner(skipping)) == [True, False, True, False] * 5


@pytest.mark.parametrize("place", range(7))
def test_a_fault_is_raised_after_the_results_before_it(place):
    numbers, results = [*range(1, place + 1), 0, 8, 9], []
    with pytest.raises(ZeroDivisionError):
        results.extend(in_parallel(sharing.inverse, document("S → a"), numbers))
    assert results == [1 / number for number in numbers[:place]]


def test_the_caller_does_the_work_of_a_child_that_ends():
    work = partial(sharing.pid_unless_child, os.getpid())
    assert list(in_parallel(work, document("S → a"), range(20))) == list(range(20))


def test_a_file_that_only_a_child_asks_for_is_not_taken_for_absent():
    assert list(in_parallel(sharing.unread_file, document(GRAMMAR, "g.y", FOLDER), "aabb")) == list("1122")


def test_items_are_taken_only_a_little_ahead():
    numbers = count(1)
    assert list(islice(in_parallel(sharing.inverse, document("S → a"), numbers), 4)) == [1, 1 / 2, 1 / 3, 1 / 4]
    assert next(numbers) < 1100


def test_cancelling_ends_a_busy_child(tmp_path):
    busy = []

    def cancel_once_it_sleeps():
        if files := list(tmp_path.iterdir()):
            busy.append(psutil.Process(int(files[0].name)))
            raise Interrupted

    with watched(cancel_once_it_sleeps), pytest.raises(Interrupted):
        list(in_parallel(partial(sharing.sleep_in_child, os.getpid(), tmp_path), document("S → a"), range(9)))
    assert psutil.wait_procs(busy, timeout=60)[1] == []
