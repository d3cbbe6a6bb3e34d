"""Where the squiggle goes if an operator's own alternative is never the one to finish."""

import pytest

from support.screens import document


@pytest.mark.parametrize("added", ["e '!'", "e '|' N", "e '[' e ']'"])
def test_an_operator_without_precedence_is_marked_in_its_own_alternative(added):
    checked = document(f"%token N\n%left '+'\n%%\ne: N | e '+' e | {added} ;\n", "g.y")
    squiggles = [each.shown for each in checked.reporter.grouped(checked.diagnostics())]
    assert [checked.text[slice(*each.place)] for each in squiggles if each.code == "shift-reduce"] == [added]
