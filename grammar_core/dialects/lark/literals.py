"""What Lark's strings, ranges and regular expressions match.

Python's own parser reads the regular expressions. They are then turned into automata, and never run by `re`.
"""

import re
import warnings
from collections.abc import Callable
from functools import cache, lru_cache
from re import _parser
from typing import Any, TypeAlias

from grammar_core.model.chars import UNICODE, Chars, of_ranges, one
from grammar_core.model.regex import Alternation, Opaque, Regex, Repeat, concatenation, literal, walk
from grammar_core.syntax.escapes import unescaped

_Reader: TypeAlias = Callable[[str, Any, int], Regex | None]

STRING = r'"(?:[^"\\\r\n]|\\[^\r\n])*+"'
ZERO_WIDTH, _WRONG = "0", "!"
"""The kinds of an `Opaque` that takes no text, and of one that Python refuses."""
NEEDS_REGEX_MODULE = Opaque("it needs Lark's option `regex`")
_BAD_RANGE = "A range goes from one character up to another."
_DIGITS = {"x": 2, "u": 4, "U": 8}
_EVALUATED = r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[nftr\"])"
_RANGE = re.compile(r'"((?:[^"\\]|\\.)*)"[^".]*\.\.[^".]*"(.*)"')
_FLAGS = {"i": re.I, "m": re.M, "s": re.S, "u": re.NOFLAG, "x": re.X}
_CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}
_ASSIGNED = 0x32400
"""Beyond this code point, Unicode has only tags, variation selectors and private use."""
_OF_REGEX_MODULE = re.compile(r"\\[pPXKG]|\(\?(?:[R&|\d]|<\w|P>)|\[\[:")


def is_plain(spelled: str) -> bool:
    """Whether the literal is a string, which Lark compares as text."""
    return spelled[0] == '"' and not _RANGE.fullmatch(spelled)


def fault_of(spelled: str) -> str:
    """What Lark refuses as soon as it reads the literal."""
    if spelled in ('""', '""i'):
        return "A string cannot be empty."
    for escape in re.finditer(r"\\(?:([xuU])([0-9a-fA-F]*)|.)", spelled, re.S):
        digits = _DIGITS.get(escape[1], 0)
        if digits and len(escape[2]) < digits:
            return f"`\\{escape[1]}` needs {digits} hexadecimal digits. For a backslash itself, write `\\\\`."
        if digits and int(escape[2][:digits], 16) >= UNICODE:
            return f"`{escape[0][: digits + 2]}` is beyond Unicode."
    ends = _RANGE.fullmatch(spelled)
    return _BAD_RANGE if ends and any(len(_text(end)) != 1 for end in ends.groups()) else ""


def fault_in_use(spelled: str) -> str:
    """What Lark finds only when it compiles a terminal that the parser needs."""
    atom = atom_of(spelled)
    return atom.why if isinstance(atom, Opaque) and atom.kind == _WRONG else ""


@lru_cache(maxsize=4096)
def atom_of(spelled: str) -> Regex:
    if ends := _RANGE.fullmatch(spelled):
        low, high = map(_text, ends.groups())
        if len(low) != 1 or len(high) != 1 or low > high:
            return Opaque(_BAD_RANGE, _WRONG)
        return of_ranges([(ord(low), ord(high))])
    inside, _, flags = spelled[1:].rpartition(spelled[0])
    if spelled[0] == '"':
        return literal(_text(inside), flags == "i")
    if "l" in flags:
        return Opaque("The flag `l` does not work on text.", _WRONG)
    inside = _evaluated(inside)
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = _parser.parse(inside, sum(_FLAGS[flag] for flag in set(flags)))
        if "x" in flags and _ends_in_a_comment(inside):
            why = "Lark puts a `)` after this pattern, and its last `#` comment hides that. End the line."
            return Opaque(why, _WRONG)
        regex = regex_of_parsed(parsed, parsed.state.flags)
        return next((node for node in walk(regex) if isinstance(node, Opaque) and node.kind == _WRONG), regex)
    except re.error as error:
        if _OF_REGEX_MODULE.search(inside) or "global flags" in error.msg:
            return NEEDS_REGEX_MODULE
        return Opaque(f"This regular expression is wrong: {error.msg}.", _WRONG)
    except (RecursionError, OverflowError):
        return Opaque("it is too large")


def _ends_in_a_comment(verbose: str) -> bool:
    pieces = re.findall(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?\#[^)]*\)|#.*\n?", verbose)
    return bool(pieces) and pieces[-1].startswith("#") and not pieces[-1].endswith("\n")


def python_pattern(spelled: str) -> str:
    """The pattern that Lark hands to `re` for the literal."""
    if ends := _RANGE.fullmatch(spelled):
        return f"[{'-'.join(re.escape(_text(end)) for end in ends.groups())}]"
    inside, _, flags = spelled[1:].rpartition(spelled[0])
    pattern = re.escape(_text(inside)) if spelled[0] == '"' else _evaluated(inside)
    return f"(?{flags}:{pattern})" if flags else pattern


def _evaluated(pattern: str) -> str:
    """Lark takes the second backslash of `\\\\"` for the quote's, and drops it."""
    return re.sub(rf'(\\)\\(?=")|(\\\\)|{_EVALUATED}', lambda found: found[1] or found[2] or _text(found[0]), pattern)


def _text(inside: str) -> str:
    return unescaped(inside, rf"\\\\|{_EVALUATED}")


def regex_of_parsed(items: Any, flags: int, own: _Reader | None = None) -> Regex:
    """From what Python's parser gives. `own` has the first say on each item."""
    pairs = [(str(verb), argument) for verb, argument in items]
    return concatenation([(own and own(*pair, flags)) or _item(*pair, flags, own) for pair in pairs])


def _item(verb: str, argument: Any, flags: int, own: _Reader | None) -> Regex:
    match verb:
        case "ANY":
            return (Chars() if flags & re.S else one(ord("\n"))).complement()
        case "LITERAL":
            return _set([("LITERAL", argument)], flags)
        case "NOT_LITERAL":
            return _set([("LITERAL", argument)], flags).complement()
        case "IN":
            return _set([(str(inner), value) for inner, value in argument], flags)
        case "BRANCH":
            return Alternation(tuple(regex_of_parsed(branch, flags, own) for branch in argument[1]))
        case "SUBPATTERN":
            return regex_of_parsed(argument[3], flags & ~argument[2] | argument[1], own)
        case "MAX_REPEAT" | "MIN_REPEAT":
            least, most, inner = argument
            most = None if most is _parser.MAXREPEAT else most
            return Repeat(regex_of_parsed(inner, flags, own), least, most, verb == "MIN_REPEAT")
        case "ASSERT" | "ASSERT_NOT" if argument[0] < 0 and len(set(argument[1].getwidth())) > 1:
            return Opaque("A look-behind must have one fixed length.", _WRONG)
    takes_nothing = verb in ("ASSERT", "ASSERT_NOT", "AT")
    return Opaque("it looks around or refers back, which an automaton cannot", ZERO_WIDTH if takes_nothing else "?")


def _set(members: list[tuple[str, Any]], flags: int) -> Chars:
    ranges = [(value, value) if verb == "LITERAL" else value for verb, value in members if verb in ("LITERAL", "RANGE")]
    chars = of_ranges(ranges).caseless() if flags & re.I else of_ranges(ranges)
    for name in (str(value) for verb, value in members if verb == "CATEGORY"):
        escape = _CATEGORIES[name.rpartition("_")[2]]
        own = _matching(f"(?a:{escape})" if flags & re.A else escape)
        chars = chars.union(own.complement() if "_NOT_" in name else own)
    return chars.complement() if members[0][0] == "NEGATE" else chars


@cache
def _matching(character_class: str) -> Chars:
    """The characters that a class such as `\\w` matches in the Python that runs, and so in Lark."""
    runs = re.finditer(f"(?:{character_class})+", "".join(map(chr, range(_ASSIGNED))))
    return of_ranges((run.start(), run.end() - 1) for run in runs)
