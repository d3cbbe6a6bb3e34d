"""The search for a word that a scanner's rule wins."""

from grammar_core.dialects.antlr.runner.lexer_dfa import LexerDfa
from grammar_core.project.document import Document
from grammar_core.project.spelling.words import ScannerWords


def _words_found(letters):
    choices = " | ".join(f"'{chr(0x4E00 + 2 * number)}' 'z'?" for number in range(letters))
    grammar = f"grammar G; s: W; W: {'L ' * 6}; V: L+; fragment L: {choices};"
    words = ScannerWords(Document(grammar, "G.g4"), is_quick=False)
    return len([*words.policy.texts_won([rule.label for rule in words.spec.rules].index("V"), words.start)])


def test_it_makes_fewer_moves_where_each_has_very_many_configurations():
    assert _words_found(600) < _words_found(100)


def test_it_gives_up_a_word_whose_nesting_multiplies_the_configurations(monkeypatch):
    grammar = r"""grammar G; s: PLAIN | NESTED; PLAIN: '"' CHAR* '"'; NESTED: '"' ITEM* '"';
    fragment ITEM: '\\(' (NESTED | ITEM)+ ')' | CHAR; fragment CHAR: ~["\\];"""
    sizes, step = [], LexerDfa._step
    monkeypatch.setattr(LexerDfa, "_step", lambda dfa, own, letter: sizes.append(len(own)) or step(dfa, own, letter))
    assert ScannerWords(Document(grammar, "G.g4"), is_quick=False).has_text("NESTED", False)
    assert max(sizes) < 10_000
