"""`gramlens regex`: the automata of one pattern, and whether it matches some strings."""

import re
from argparse import ArgumentParser, Namespace

from gramlens.cli.tables import FORMATS, print_grids
from gramlens.cli.terminal import FINE, FOUND, complain, print_json, say
from gramlens.config import settings_here
from gramlens.files import Unusable
from gramlens.views.automata import KINDS, Constructions
from gramlens.views.dfas import state_name
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.base.typography import from_full_width
from grammar_core.base.wording import code
from grammar_core.dialects.lex.patterns import PatternOptions, meaning_of
from grammar_core.model.chars import UNICODE
from grammar_core.model.lexspec import LexSpec
from grammar_core.model.regex import spell_text

_QUOTED = r"""'(?:\w+|[^'"\\])'"""
_QUOTED_TERM = re.compile(rf"({_QUOTED})(\+(?='))?")
_UNION_OF_QUOTED = re.compile(rf"{_QUOTED}\+{_QUOTED}")
_PIECE = re.compile(r"""(?P<literal>\\.|"[^"]*"|\[\^?\]?[^\]]*\])|(?P<raised>(?<=[^|(])\^(?:[+*]|\{[+*]\}))|.""")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("pattern", metavar="PATTERN", help="in flex's syntax; ε is the empty string")
    parser.add_argument("strings", nargs="*", metavar="STRING", help="test these, instead of printing the automata")
    parser.add_argument("--plus-is-union", action="store_true", help="read `a+b` as `a|b`, and pass over blanks")
    parser.add_argument("--show", choices=list(KINDS), help="only this automaton")
    parser.add_argument("--format", choices=("text", "json", "dot", *FORMATS), default="text")


def run(arguments: Namespace) -> int:
    automata = _constructions(arguments)
    kinds = [arguments.show] if arguments.show else [] if arguments.strings else list(KINDS)
    dfa = automata.minimal.dfa
    tests = [
        {"text": text, "matches": dfa.matches(text), "path": [*map(state_name, dfa.run(text))]}
        for text in arguments.strings
    ]
    if arguments.format == "json":
        print_json({**automata.as_json(), "tests": tests})
    elif arguments.format == "dot":
        say("\n".join(automata.graph(kind).dot for kind in kinds or ["minimal"]))
    else:
        print_grids((grid for kind in kinds for grid in automata.grids(kind)), arguments.format)
        for test in tests:
            path = " → ".join(test["path"])
            if len(test["path"]) <= len(test["text"]):
                path += ", then stuck"
            say(f"{spell_text(test['text'])} {'matches' if test['matches'] else 'does not match'}: {path}")
    return FINE if all(test["matches"] for test in tests) else FOUND


def _in_plain_characters(pattern: str) -> str:
    """Rewrites a book's notation as flex's. It pads with `·`, concatenation, so that each operator keeps its column."""
    if _UNION_OF_QUOTED.search(pattern) and not re.search(r"['\"\[\\]", re.sub(_QUOTED, "", pattern)):
        pattern = _QUOTED_TERM.sub(lambda found: f'"{found[1][1:-1]}"{"|" if found[2] else ""}', pattern)

    def plain(found: re.Match[str]) -> str:
        if found["raised"]:
            return f"·{'⁺' if '+' in found[0] else '*'}".ljust(len(found[0]), "·")
        return found["literal"] or from_full_width(found[0])

    return _PIECE.sub(plain, pattern)


def _without_blanks(pattern: str) -> str:
    """Books space their patterns out, but in flex a blank ends the pattern."""
    return _PIECE.sub(lambda found: "·" if found[0].isspace() else found[0], pattern)


def _may_mean_union(pattern: str) -> bool:
    """Whether every `+` stands between two terms, in a pattern with no operator that textbooks lack."""
    return "+" in pattern and not re.search(r"""[|∪\[\\"?.]|\+(?![\w(])""", pattern)


def _constructions(arguments: Namespace) -> Constructions:
    limits = settings_here().limits
    pattern_options = PatternOptions(limits, size=UNICODE, plus_is_union=arguments.plus_is_union, textbook=True)
    pattern = _in_plain_characters(arguments.pattern)
    meaning = meaning_of(pattern_options, {}, pattern, False)
    if meaning.problem and (joined := _without_blanks(pattern)) != pattern:
        pattern, meaning = joined, meaning_of(pattern_options, {}, joined, False)
        if not meaning.problem:
            complain("Blanks are passed over. To match one, put it in quotes or brackets. [doubtful-notation]")
    if meaning.problem:
        raise Unusable(f"the pattern, at column {meaning.problem.place.start + 1}: {meaning.problem.message}")
    if meaning.uses:
        raise Unusable(f"the pattern uses {code(meaning.uses[0])}, which is not defined")
    if escape := next((found for found in re.findall(r"\\.", pattern) if found[1] in "dDwWsS"), None):
        advice = "For a class of characters, write a set such as `[0-9]`."
        complain(f"{code(escape)} is read as the letter {code(escape[1])}. {advice} [doubtful-notation]")
    if not arguments.plus_is_union and _may_mean_union(pattern.replace("·", "")):
        complain("`+` is read as one or more. For union, write `|` or add --plus-is-union. [doubtful-notation]")
    patterns = Patterns(LexSpec((), ()), limits)
    try:
        return Constructions(patterns.written_out(meaning.pattern), UNICODE, patterns.most_states)
    except Unjudged as reason:
        raise Unusable(str(reason)) from None
