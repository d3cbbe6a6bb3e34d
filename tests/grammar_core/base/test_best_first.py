"""The order, the budget and the cancellation of the best-first search."""

import pytest

from grammar_core.base.best_first import BestFirst
from grammar_core.base.budget import Interrupted, watched


def search_of(*entries, **options):
    search = BestFirst(**options)
    for entry in entries:
        search.add(*entry)
    return search


def nodes(taken):
    return "".join(node for _, node in taken)


def test_ties_go_by_age():
    entries = (2, "a"), (1, "b"), (2, "c"), (1, "d")
    assert nodes(search_of(*entries).take()) == "bdac"
    assert nodes(search_of(*entries, newest_first=True).take()) == "dbca"


def test_only_the_cheapest_node_of_a_key_is_taken_and_counted():
    search = search_of((2, "a", 0), (1, "b", 0), (3, "c", 1))
    assert nodes(search.take(2)) == "bc"
    search.add(0, "d", 0)
    assert nodes(search.take()) == ""


def test_a_search_goes_on_where_its_budget_ended():
    search = search_of(*enumerate("abcde"))
    assert [nodes(search.take(2)), nodes(search.take(below=3)), nodes(search.take())] == ["ab", "c", "de"]


def test_an_endless_search_can_be_cancelled():
    search, taken = search_of((0, "a")), []

    def cancel_after_a_while():
        if len(taken) > 100:
            raise Interrupted

    def run():
        for cost, node in search.take(1000):
            taken.append(node)
            search.add(cost + 1, node)

    with watched(cancel_after_a_while), pytest.raises(Interrupted):
        run()
