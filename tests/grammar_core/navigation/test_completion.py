"""What is offered where no symbol of the grammar can stand."""

from grammar_core.navigation.completion import completions
from support.screens import document


def words_at_the_mark(screen, name):
    _, found = completions(document(screen.replace("‸", ""), name), screen.index("‸"))
    return [each.label for each, _ in found if each.is_word]


def test_an_action_is_offered_the_words_of_the_files_code():
    screen = """\
%{ int gen_count; %}
%token gt
%%
group: gt { gen_both("gone", gt); /* ghost */ other(); }
     | gt gt { ge‸ }
%%
void gen_late(void) {}
"""
    assert words_at_the_mark(screen, "g.y") == ["gen_both", "gen_count", "gen_late"]


def test_a_scanners_action_is_too_and_a_rule_is_not():
    assert words_at_the_mark("%%\na { yylval = 1; }\nb { yy‸ }\n", "g.l") == ["yylval"]
    assert words_at_the_mark("%%\ns: 'a' { gen(); } | g‸ ;\n", "g.y") == []


def test_after_a_hash_come_the_labels_of_the_rule():
    screen = "grammar G; s : e # Top ; e : e '*' e # Binary | e '+' e # Binary | e '-' e #Bi‸ | 'n' # Atom ;"
    _, found = completions(document(screen.replace("‸", ""), "G.g4"), screen.index("‸"))
    assert [each.label for each, _ in found] == ["Binary", "Atom"]


def test_the_channel_command_is_offered_the_channels():
    screen = "lexer grammar G; channels { NOTES } NOT : '!' ; C : '#' -> channel(NO‸) ;"
    _, found = completions(document(screen.replace("‸", ""), "G.g4"), screen.index("‸"))
    assert {each.label for each, _ in found} == {"NOTES", "HIDDEN", "DEFAULT_TOKEN_CHANNEL"}
