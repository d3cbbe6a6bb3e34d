import pickle
from copy import copy
from weakref import ref

import pytest

from grammar_core.base.budget import Interrupted
from grammar_core.base.derived import Owner, bare_copy, derived, derived_for_last
from grammar_core.base.lazy import lazy


class Word(Owner):
    def __init__(self, text):
        self.text = text

    @lazy
    def length(self):
        return len(self.text)


@derived
def repeated(word, times):
    return [word.text] * times


def test_a_result_is_stored_for_each_owner_and_input():
    word = Word("a")
    twice = repeated(word, 2)
    assert repeated(word, 3) == ["a"] * 3
    assert repeated(word, 2) is twice
    assert repeated(Word("b"), 2) == ["b"] * 2


def test_only_the_results_used_last_stay_where_there_is_a_bound():
    word, calls = Word("a"), []
    note = derived_for_last(2)(lambda word, number: calls.append(number))
    for number in (1, 2, 1, 3, 1, 2):
        note(word, number)
    assert calls == [1, 2, 3, 2]


def test_a_bound_does_not_keep_its_owner_for_the_collector():
    word = Word("a")
    assert derived_for_last(2)(lambda word, times: word.text * times)(word, 2) == "aa"
    reference = ref(word)
    del word
    assert reference() is None


def test_a_cancelled_call_stores_nothing():
    word, outcomes = Word("a"), [Interrupted(), "done"]

    @derived
    def work(word):
        if isinstance(outcome := outcomes.pop(0), Interrupted):
            raise outcome
        return outcome

    with pytest.raises(Interrupted):
        work(word)
    assert work(word) == work(word) == "done"


@pytest.mark.parametrize("duplicate", [copy, bare_copy, lambda word: pickle.loads(pickle.dumps(word))])
def test_results_stay_with_the_original(duplicate):
    word = Word("a")
    once = repeated(word, 1)
    other = duplicate(word)
    other.text = "b"
    assert repeated(other, 1) == ["b"]
    assert repeated(word, 1) is once


def test_a_bare_copy_computes_its_lazy_attributes_anew():
    word = Word("a")
    assert word.length == 1
    other = bare_copy(word)
    other.text = "abc"
    assert (word.length, other.length) == (1, 3)
