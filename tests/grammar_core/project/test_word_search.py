"""The search for a word that a scanner's rule wins."""

from grammar_core.project.document import Document
from grammar_core.project.spelling.words import ScannerWords


def _words_found(letters):
    choices = " | ".join(f"'{chr(0x4E00 + 2 * number)}' 'z'?" for number in range(letters))
    grammar = f"grammar G; s: W; W: {'L ' * 6}; V: L+; fragment L: {choices};"
    words = ScannerWords(Document(grammar, "G.g4"), is_quick=False)
    return len([*words.policy.texts_won([rule.label for rule in words.spec.rules].index("V"), words.start)])


def test_it_makes_fewer_moves_where_each_has_very_many_configurations():
    assert _words_found(600) < _words_found(100)
