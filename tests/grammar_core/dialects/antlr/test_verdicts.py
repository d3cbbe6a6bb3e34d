"""Broken and random ANTLR grammars get ANTLR's verdict: refused, warned of, or passed."""

from random import Random

from support import antlr
from support.screens import document
from support.slips import slips
from support.tools import ROOT

BEYOND_ANTLR = {"shadowed-token", "unproductive-rule", "unused-token", "unused-condition", "unused-definition"}
"""Warnings that gramlens has for every dialect."""

COMBINED = r"""grammar Sums;
options { caseInsensitive = true; superClass = base.Sums; }
tokens { INDENT, DEDENT }
@parser::header { import java.util.*; }
@lexer::members { int depth = 0; }

file returns [int count] locals [Map<String, Integer> seen = null]
@init { $count = 0; }
    : ( lines+=line[$count] { $count++; } )* EOF ;
    catch [Exception e] { log($text); }
    finally { done($lines); }
line[int number]
    : name=NAME '=' sum ';' { put($name.text, $sum.value, $number); }  # Assignment
    | { on() }?<fail='off'> INDENT ~( ';' | DEDENT )+? DEDENT          # Skipped
    ;
sum returns [int value] throws Overflow
    : <assoc=right> left=sum '^' right=sum { $value = pow($left.value, $right.value); }
    | sum sign=( '+' | '-' ) sum
    | NUMBER { $value = $NUMBER.int + $file::count; }
    ;
NAME : [a-z_] [a-z0-9_\-]* ;
NUMBER options { caseInsensitive = false; } : DIGIT+ ( '.' DIGIT+ )? ;
fragment DIGIT : '0'..'9' ;
SPACE : ( ' ' | '\t' | '\r'? '\n' ) -> skip ;
"""
LEXER = r"""lexer grammar Marks;
channels { NOTES }
tokens { TEXT }
OPEN : '<' -> pushMode(TAG) ;
NOTE : '<!--' .*? '-->' -> channel(NOTES) ;
PLAIN : ~[<&\u0000]+ -> type(TEXT) ;
mode TAG;
CLOSE : '>' -> popMode ;
QUOTE : '\'' -> more, mode(QUOTED) ;
WORD : [\p{Letter}] ~( '>' | 'a'..'f' | [ \t] )* { count(); } ;
mode QUOTED;
VALUE : '\'' -> mode(TAG) ;
ANY : . -> more ;
"""
PARSER = """parser grammar Page;
options { tokenVocab = Marks; }
import Parts;
page : ( TEXT | tag )* EOF ;
tag : '<' WORD pair* '>' ;
"""
PARTS = "parser grammar Parts;\npair : WORD VALUE? ;\n"


def disagreements(cases):
    """Each case is some texts by file name, and the first is judged."""
    found = []
    for files, verdict in zip(cases, antlr.judge(cases), strict=True):
        name, *others = files
        ours = document(files[name], name, {each: files[each] for each in others}).diagnostics()
        errors = [each for each in ours if each.severity == "error"]
        warnings = [each for each in ours if each.severity == "warning"]
        if any(each.code == "check-failed" for each in ours):
            agrees = False
        elif not verdict.builds:  # a file that is not found may be on ANTLR's `-lib`, so that is only a warning
            agrees = bool(errors) or any("is not found" in each.message for each in warnings)
        elif verdict.warnings:
            agrees = not errors and bool(warnings)
        else:
            agrees = not errors and all(
                each.code in BEYOND_ANTLR or "is not closed" in each.message for each in warnings
            )
        if not agrees:
            found.append((files[name], verdict, errors + warnings))
    return found


def broken_examples(seed, count):
    examples = [{path.name: path.read_text("utf-8")} for path in sorted((ROOT / "examples").glob("*.g4"))]
    examples += [{"Sums.g4": COMBINED}, {"Marks.g4": LEXER}, {"Page.g4": PARSER, "Marks.g4": LEXER, "Parts.g4": PARTS}]
    examples.append(
        {
            "Paths.g4": examples[0]["Paths.g4"]
            .replace("member : path", "member : NAME")
            .replace("element : path", "element : NAME")
        }
    )
    for files in examples:
        name = next(iter(files))
        yield files
        yield from ({**files, name: text} for text in slips(files[name], seed, count))


def test_slips_in_the_examples():
    assert disagreements(list(broken_examples(1, 80))) == []


def random_parser(random):
    pick = random.choice

    def element(depth):
        if random.random() < 0.15:
            return (
                "{" + pick(["$x", "$x.text", "$x.v", "$A.line", "$t.v", "$t", "$v = 1;", "$s::v", "$n", "f();"]) + "}"
            )
        if depth and random.random() < 0.25:
            atom = f"({alternatives(depth - 1)})"
        else:
            atom = pick(["A", "A", "B", "'a'", "'c'", "t", "t", "u", "s", "~A", ".", "EOF"])
        return pick(["", "", "", "", "", "", "x=", "x+=", "y="]) + atom + pick([*[""] * 9, "?", "*", "+", "*?"])

    def alternatives(depth, title=""):
        rows = [" ".join(element(depth) for _ in range(pick([0, 1, 1, 1, 2, 2, 3]))) for _ in range(pick([1, 2, 2]))]
        return " | ".join(f"{row} # {title}{pick('12')}" if title else row for row in rows)

    results = pick(["", "returns [int v]", "returns [int v]", "locals [int v]"])
    start = f"s {pick(['', 'returns [int v]'])} : {alternatives(1, pick(['', '', 'L']))} ;"
    return f"grammar G;\n{start}\nt {results} : {pick(['A', 'A B?', 'B?', 'A EOF'])} ;\nu : B ;\nA : 'a' ;\nB : 'b' ;\n"


def random_lexer(random):
    pick = random.choice
    atoms = [
        "'a'",
        "'A'",
        "'b'",
        "'ab'",
        "'a'..'c'",
        "[a-c]",
        "[bB]",
        "[x-z]",
        "[0-Z]",
        "F",
        "EOF",
        ".",
        "~'a'",
        "{p}?",
    ]
    commands = ["skip", "more", "type(A)", "type(B)", "channel(HIDDEN)", "mode(M)", "pushMode(M)", "popMode"]

    def element(depth):
        atom = (
            f"{pick(['', '', '', '~'])}({alternatives(depth - 1)})" if depth and random.random() < 0.3 else pick(atoms)
        )
        return atom if atom == "{p}?" else atom + pick([*[""] * 12, "?", "*", "+"])

    def alternatives(depth):
        return " | ".join(" ".join(element(depth) for _ in range(pick([1, 1, 1, 2]))) for _ in range(pick([1, 1, 2])))

    def rule(name):
        ending = f" -> {', '.join(random.choices(commands, k=pick([1, 1, 2])))}" if random.random() < 0.25 else ""
        return f"{name} : {alternatives(1)}{ending} ;"

    options = pick(["", "", "options { caseInsensitive = true; }"])
    fragment = pick(["'f'", "'f'?"])
    return f"lexer grammar G; {options}\n{rule('A')}\n{rule('B')}\nfragment F : {fragment} ;\nmode M;\nC : 'c' ;\n"


def test_random_grammars():
    texts = [make(Random(seed)) for make in (random_parser, random_lexer) for seed in range(200)]
    assert disagreements([{"G.g4": text} for text in texts]) == []
