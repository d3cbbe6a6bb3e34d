"""`add-keyword`. What it writes is compared with what an author would write, and is built with the real tools."""

from textwrap import dedent

import pytest

from grammar_core.fixes.engine.application import apply_fix, apply_offer, choices_of
from grammar_core.fixes.engine.offers import listed_targets, offers_for, ranked
from support import antlr_runs, bison
from support.c_builds import built_pair
from support.screens import document
from support.tools import run

GRAMMAR = """\
%{
int yylex(void); void yyerror(const char *message) {}
%}
%token ID
%token DROP SHOW TABLES
%%
statement: SHOW TABLES | DROP name | LIMIT name ;
name: ID ;
%%
int main(void) { return yyparse(); }
"""
HEAD = '%option noyywrap\n%{\n#include "g.tab.h"\n#define TOKEN(name) return name\n%}\n'
TAIL = '[a-zA-Z_]+ return ID;\n" " ;\n'
LETTERS = "".join(f"{letter} [{letter}{letter.lower()}]\n" for letter in "ABDEHILMOPRSTW")


def split(screen):
    """A text without the lines that start with `+` and with them; and the other way round for `-`."""
    lines = dedent(screen).lstrip("\n").splitlines(keepends=True)
    return ["".join(line[line[0] in "+-" :] for line in lines if line[0] != sign) for sign in "+-"]


def added(name, files, choice=None, rule=None):
    """The texts of all files after the fix, and its title."""
    before = document(files[name], name, files)
    if choice is None:
        result = apply_fix(before, "add-keyword", rule)
    else:
        result = apply_offer(before, choices_of(before, "add-keyword")[choice])
    assert not result.refused, result.refused[0].outcome.refusal
    others = {path.rpartition("/")[2]: text for path, text in result.document.resolver.replaced.items()}
    return files | others | {name: result.document.text}, " / ".join(offer.title for offer in result.applied)


def check_added(name, screens, **options):
    """Returns the new texts, and the title."""
    before, after = ({file: split(screen)[side] for file, screen in screens.items()} for side in (0, 1))
    files, title = added(name, before, **options)
    assert files == after
    return files, title


def built(files, folder):
    """Whether the real program accepts a text."""
    program = built_pair(files["g.y"], files["g.l"], folder, clean=("grammar",))
    return lambda text: run(program, input=text, check=False).returncode == 0


STYLES = {
    "quotes and columns": '%%\n"drop"    { return DROP;   }\n+"limit"   { return LIMIT;  }\n'
    '"show"    { return SHOW;   }\n"tables"  { return TABLES; }\n',
    "tabs": "%%\ndrop\t\treturn DROP;\n+limit\t\treturn LIMIT;\nshow\t\treturn SHOW;\ntables\t\treturn TABLES;\n",
    "unsorted, with a macro": "%option caseless\n%%\nSHOW TOKEN(SHOW);\nTABLES TOKEN(TABLES);\nDROP TOKEN(DROP);\n"
    "+LIMIT TOKEN(LIMIT);\n",
    "sets": "%%\n[Ss][Hh][Oo][Ww] return SHOW;\n[Dd][Rr][Oo][Pp] return DROP;\n+[Ll][Ii][Mm][Ii][Tt] return LIMIT;\n",
    "a flag": "%%\n(?i:show) return SHOW; /* all */\n(?i:drop) return DROP; /* one */\n+(?i:limit) return LIMIT;\n",
    "two cases": '%%\n"show"|"SHOW" return SHOW;\n"drop"|"DROP" return DROP;\n+"limit"|"LIMIT" return LIMIT;\n',
    "letters": LETTERS + "%%\n{S}{H}{O}{W} return SHOW;\n{D}{R}{O}{P} return DROP;\n+{L}{I}{M}{I}{T} return LIMIT;\n",
    "definitions": "Show show\nDrop drop\n+Limit limit\n%%\n{Show} return SHOW;\n{Drop} return DROP;\n"
    "+{Limit} return LIMIT;\n",
    "one with code of its own": '%%\nshow { puts("show"); return SHOW; }\ndrop { puts("drop"); return DROP; }\n'
    'tables { yylval = 1; return TABLES; }\n+limit { puts("limit"); return LIMIT; }\n',
    "a scope": "%x OTHER\n%%\n<OTHER>show return SHOW;\n<INITIAL>{\n  show return SHOW;\n  drop return DROP;\n"
    "+  limit return LIMIT;\n}\n",
    "shared actions": "%%\ndrop return DROP;\n+limit return LIMIT;\nlist |\nshow return SHOW;\n",
    "below the names": "%%\ndrop return DROP;\n+limit return LIMIT;\n[a-rt]+ return ID;\nshow return SHOW;\n",
    "only signs": '%%\n"*"   { return (TABLES); }\n+"limit" { return (LIMIT); }\n',
    "nothing": '%%\n+"limit"    { return LIMIT; }\n',
}


@pytest.mark.parametrize("style", STYLES)
def test_the_rule_is_in_the_style_of_the_scanner_and_flex_gives_the_token(style, tmp_path):
    before, after = split(HEAD + STYLES[style] + TAIL)
    files, _ = added("g.y", {"g.y": GRAMMAR, "g.l": before}, rule="LIMIT")
    assert files["g.l"] == after
    accepts = built(files, tmp_path)
    assert [accepts(text) for text in ("limit a", "limit limit", "limits a")] == [True, False, False]


SCANNER = HEAD + "%%\ndrop return DROP;\n+limit return LIMIT;\nshow return SHOW;\ntables return TABLES;\n" + TAIL
RULES = "%%\nstatement: SHOW TABLES | DROP ID | LIMIT ID ;\n"


@pytest.mark.parametrize(
    "declarations",
    [
        "-%token ID DROP SHOW TABLES\n+%token ID DROP LIMIT SHOW TABLES\n",
        "-%token SHOW TABLES DROP\n+%token SHOW TABLES DROP LIMIT\n%token ID\n",
        "%token\n    DROP   /* one */\n+    LIMIT\n    SHOW\n    TABLES\n%token ID\n",
        '%token DROP    "drop"\n+%token LIMIT   "limit"\n%token SHOW    "show"\n%token TABLES  "tables"\n%token ID\n',
        '%token ID 300\n%token DROP 301 "DROP"\n+%token LIMIT 304 "LIMIT"\n'
        '%token SHOW 302 "SHOW"\n%token TABLES 303 "TABLES"\n',
        '%token DROP _("drop")\n+%token LIMIT _("limit")\n'
        '%token SHOW _("show")\n%token TABLES _("tables")\n%token ID\n',
        "%union { int n; }\n-%token <n> DROP SHOW TABLES\n+%token <n> DROP LIMIT SHOW TABLES\n%token ID\n",
        "%union { int n; }\n-%token ID DROP SHOW TABLES\n+%token ID DROP LIMIT SHOW TABLES\n"
        "-%type <n> SHOW DROP TABLES\n+%type <n> SHOW DROP TABLES LIMIT\n",
        "%left DROP SHOW TABLES\n%token ID\n+%token LIMIT\n",
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_declaration_is_in_the_style_of_the_others(declarations, newline):
    screens = {"g.y": declarations + RULES, "g.l": SCANNER}
    files, _ = check_added("g.y", {name: screen.replace("\n", newline) for name, screen in screens.items()})
    assert bison.xml_of(files["g.y"]) is not None


@pytest.mark.parametrize("form", ["T_{}", "KW_{}", "{}_SYM", "{}_P", "_{}_", "k{}"])
def test_the_word_is_the_name_without_its_affixes(form):
    show, drop, limit = map(form.format, ("SHOW", "DROP", "LIMIT"))
    grammar = f"%token ID\n%token {show}\n%token {drop}\n+%token {limit}\n%%\ns: {show} | {drop} ID | {limit} ID ;\n"
    rules = f"show return yy::parser::make_{show}(loc);\ndrop return yy::parser::make_{drop}(loc);\n"
    check_added("g.y", {"g.y": grammar, "g.l": f"%%\n{rules}+limit return yy::parser::make_{limit}(loc);\n{TAIL}"})


def test_the_rule_goes_into_the_start_condition_in_which_the_word_arrives(tmp_path):
    grammar = GRAMMAR.replace("LIMIT name", "'[' DROP ID LIMIT")
    scanner = """\
        %x INNER
        %%
        "[" { BEGIN(INNER); return '['; }
        show return SHOW;
        tables return TABLES;
        drop return DROP;
        <INNER>drop return DROP;
        +<INNER>limit return LIMIT;
        <*>[a-z]+ return ID;
        <*>" " ;
    """
    before, after = split(HEAD + dedent(scanner))
    files, _ = added("g.y", {"g.y": grammar, "g.l": before})
    assert files["g.l"] == after
    accepts = built(files, tmp_path)
    assert accepts("[ drop a limit")
    assert accepts("drop limit")


LISTING = GRAMMAR.replace("name: ID ;", "name: ID | unreserved ;\nunreserved:\n    DROP\n  | SHOW\n  | TABLES\n  ;")


def test_it_is_unreserved_unless_the_user_chooses_otherwise(tmp_path):
    before = {"g.y": LISTING, "g.l": split(SCANNER)[0]}
    for choice, is_a_name in ((None, True), (0, True), (1, False)):
        files, title = added("g.y", before, choice)
        assert ("    DROP\n  | LIMIT\n  | SHOW" in files["g.y"]) == is_a_name == ("unreserved" in title)
        assert built(files, tmp_path)("drop limit") == is_a_name


def test_it_is_reserved_if_the_list_would_have_a_conflict(tmp_path):
    before = {"g.y": LISTING.replace("LIMIT name", "DROP LIMIT"), "g.l": split(SCANNER)[0]}
    files, title = added("g.y", before)
    assert title == "Add the reserved keyword `limit`: edits `g.l` (in `unreserved` it would add 1 conflict)"
    assert built(files, tmp_path)("drop limit")
    assert "1 reduce/reduce" in bison.report(files["g.y"].replace("| SHOW\n", "| SHOW | LIMIT\n")).messages
    assert len(choices_of(document(before["g.y"], "g.y", before), "add-keyword")) == 1


def test_it_goes_into_each_list_of_its_kind_with_the_action_of_that_list():
    grammar = """
        %token ID
        -%token ALL DROP FROM SHOW TABLES
        +%token ALL DROP FROM LIMIT SHOW TABLES
        %%
        s: SHOW TABLES FROM name name | DROP ALL label | LIMIT name bare ;
        name: ID | unreserved ;
        label: ID | unreserved | reserved ;
        bare: ID | bare_keyword ;
        unreserved: DROP   { $$ = "drop"; }
        +          | LIMIT  { $$ = "limit"; }
                  | SHOW   { $$ = "show"; }
                  | TABLES { $$ = "tables"; } ;
        bare_keyword:
            DROP |
        +    LIMIT |
            SHOW |
            TABLES ;
        reserved: ALL | FROM ;
    """
    scanner = SCANNER.replace("drop", "all return ALL;\ndrop").replace("+limit", "from return FROM;\n+limit")
    check_added("g.y", {"g.y": grammar, "g.l": scanner})
    before = split(grammar)[0]
    files, _ = added("g.y", {"g.y": before, "g.l": split(scanner)[0]}, choice=1)
    assert files["g.y"] == before.replace("ALL | FROM", "ALL | FROM | LIMIT").replace("FROM SHOW", "FROM LIMIT SHOW")


def test_from_a_return_in_the_scanner():
    grammar = "-%token ID DROP SHOW TABLES\n+%token ID DROP LIMIT SHOW TABLES\n%%\ns: SHOW TABLES | DROP name ;\n"
    grammar += "-name: ID | DROP | SHOW | TABLES ;\n+name: ID | DROP | LIMIT | SHOW | TABLES ;\n"
    scanner = split(SCANNER)[1]
    check_added("g.l", {"g.y": grammar, "g.l": scanner})
    # With a header that cannot be read, or with a macro, there is no diagnostic to start from.
    unsure = scanner.replace("#define", '#include "far.h"\n#define').replace("return LIMIT", "TOKEN(LIMIT)")
    check_added("g.l", {"g.y": grammar, "g.l": unsure}, rule="limit")


def test_a_returned_token_that_is_no_word_is_only_declared():
    grammar = "%token ID DROP SHOW\n+%token ARROW\n%%\ns: SHOW | DROP name ;\nname: ID | DROP | SHOW ;\n"
    scanner = '%%\ndrop return DROP;\nshow return SHOW;\n"->" return ARROW;\n' + TAIL
    assert check_added("g.l", {"g.y": grammar, "g.l": scanner})[1] == "Declare the token `ARROW` in `g.y`"


def test_only_the_missing_parts_are_added():
    declared = "%token ID DROP LIMIT SHOW TABLES\n" + RULES
    check_added("g.y", {"g.y": declared, "g.l": SCANNER})
    check_added("g.y", {"g.y": "-%token ID DROP SHOW TABLES\n+" + declared, "g.l": split(SCANNER)[1]})


@pytest.mark.parametrize(
    ("scanner", "left"),
    [({}, "must still return it"), ({"g.l": "%%\n[a-z]+ return lookup(yytext);\n"}, "table still lacks it")],
)
def test_a_scanner_in_code_is_left_to_the_user(scanner, left):
    before = {"g.y": LISTING, **scanner}
    files, title = added("g.y", before)
    assert files == before | {
        "g.y": LISTING.replace("DROP SHOW", "DROP LIMIT SHOW").replace("| SHOW\n", "| LIMIT\n  | SHOW\n")
    }
    assert left in title


@pytest.mark.parametrize("name", ["NUMBER", "SEMICOLON", "T_LPAREN", "STRING_LITERAL", "clause"])
def test_it_is_not_offered_for_what_is_no_keyword(name):
    files = {"g.y": GRAMMAR.replace("LIMIT", name), "g.l": split(SCANNER)[0]}
    assert not choices_of(document(files["g.y"], "g.y", files), "add-keyword")


def test_a_misspelt_token_is_first_corrected_and_a_new_one_first_added():
    for name, fix in (("TABELS", "correct-name"), ("LIMIT", "add-keyword")):
        files = {"g.y": GRAMMAR.replace("LIMIT", name), "g.l": split(SCANNER)[0]}
        before = document(files["g.y"], "g.y", files)
        assert ranked(offer.tried(before) for offer in offers_for(before, listed_targets(before)))[0].fix.name == fix


def test_a_word_that_another_token_has_is_refused():
    files = {"g.y": GRAMMAR, "g.l": split(SCANNER)[0].replace("tables", "limit")}
    result = apply_fix(document(GRAMMAR, "g.y", files), "add-keyword")
    assert result.refused[0].outcome.refusal == "`limit` is already the token `TABLES`"
    assert (result.document.text, result.document.resolver.replaced) == (GRAMMAR, {})


def test_several_keywords_are_added_one_after_another(tmp_path):
    files, _ = added("g.y", {"g.y": LISTING.replace("LIMIT name", "LIMIT name USING ID"), "g.l": split(SCANNER)[0]})
    assert built(files, tmp_path)("limit using using a")


PARSER = "parser grammar P;\noptions { tokenVocab = L; }\n"
FRAGMENTS = "".join(f"fragment {letter} : [{letter}{letter.lower()}] ;\n" for letter in "ADHIMOPRSWX")
NAMES = "ID : [a-zA-Z_]+ ;\nSPACE : ' ' -> skip ;\n"
ANTLR_CASES = {
    "fragments": {
        "P.g4": PARSER + "s : (SHOW | DROP | MAX_ROWS) name EOF ;\nname\n    : ID\n    | SHOW\n    | DROP\n"
        "+    | MAX_ROWS\n    ;\n",
        "L.g4": "lexer grammar L;\nSHOW\n    : S H O W\n    ;\n\nDROP\n    : D R O P\n    ;\n\n"
        "+MAX_ROWS\n+    : M A X '_' R O W S\n+    ;\n+\n" + NAMES + FRAGMENTS,
    },
    "a string": {
        "P.g4": PARSER + "s : ('show' | 'drop' | 'max_rows') name EOF ;\n-name : ID | 'show' | 'drop' ;\n"
        "+name : ID | 'show' | 'drop' | 'max_rows' ;\n",
        "L.g4": "lexer grammar L;\nK_SHOW     : 'show';\nK_DROP     : 'drop';\n+K_MAX_ROWS : 'max_rows';\n" + NAMES,
    },
    "imports": {
        "P.g4": PARSER + "import Names;\ns : (SHOW | DROP | MAX_ROWS) name EOF ;\n",
        "Names.g4": "parser grammar Names;\n-name : ID | SHOW | DROP ;\n+name : ID | SHOW | DROP | MAX_ROWS ;\n",
        "L.g4": "lexer grammar L;\nSHOW: 'show';\nDROP: 'drop';\n+MAX_ROWS: 'max_rows';\n" + NAMES,
    },
    "combined, with no keyword rule": {
        "P.g4": "grammar P;\ns : ('show' | 'drop' | MAX_ROWS) name EOF ;\n-name : ID | 'show' | 'drop' ;\n"
        "+name : ID | 'show' | 'drop' | MAX_ROWS ;\n+MAX_ROWS : 'max_rows' ;\n" + NAMES,
    },
}


@pytest.mark.parametrize("case", ANTLR_CASES)
def test_antlr_takes_the_new_keyword_as_a_keyword_and_as_a_name(case, tmp_path):
    files, _ = check_added("P.g4", ANTLR_CASES[case])
    texts = ["max_rows a", "drop max_rows", "max_row a"]
    assert antlr_runs.verdicts(tmp_path, files, "P.g4", texts) == ["accepted", "accepted", "rejected"]


def test_the_rule_goes_into_the_mode_in_which_the_word_arrives(tmp_path):
    lexer = "lexer grammar L;\nSHOW: 'show';\nOPEN: '<' -> pushMode(TAG);\nID: [a-z]+;\nmode TAG;\n"
    lexer += "+LIMIT : 'limit' ;\nWORD: [a-z]+;\nCLOSE: '>' -> popMode;\n"
    files, _ = check_added(
        "P.g4", {"P.g4": PARSER + "s : (SHOW | ID | OPEN (LIMIT | WORD WORD) CLOSE) EOF ;\n", "L.g4": lexer}
    )
    assert antlr_runs.verdicts(tmp_path, files, "P.g4", ["<limit>", "limit", "<other>"]) == [
        "accepted",
        "accepted",
        "rejected",
    ]


def test_in_antlr_it_is_reserved_if_a_sentence_would_get_two_parses():
    text = "grammar P;\ns : (SHOW | DROP) name name? ALL? EOF ;\nname : ID | SHOW | DROP ;\n"
    text += "SHOW : 'show' ;\nDROP : 'drop' ;\n+ALL : 'all' ;\n" + NAMES
    assert "in `name` it would give `show a all` two parses" in check_added("P.g4", {"P.g4": text})[1]


def test_lark_gets_a_terminal():
    text = 'start: (SHOW | DROP | LIMIT) NAME\nSHOW.2: "show"i\nDROP.2: "drop"i\n+LIMIT.2: "limit"i\nNAME: /[a-z]+/\n'
    check_added("g.lark", {"g.lark": text})
