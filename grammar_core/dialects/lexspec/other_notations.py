"""Doubts about the ranges, references and classes of other notations, which a lexspec matches as plain characters."""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Edit, Span
from grammar_core.base.wording import code
from grammar_core.dialects.doubt import Doubt, Interpretation, respelled
from grammar_core.syntax.nodes import Kind, Placed

_END = re.compile(r"""["'‘“]?([^\W_])["'’”]?""")
_CLASSES = {"d": "0-9", "w": "A-Za-z0-9_", "s": r" \t\r\n"}
_PARTED_RANGES = re.compile(r"(?<=\w-\w)(?: *[|,] *)(?=\w-\w)")
_PATTERN = re.compile(r"\[\^?\w-\w[^\]]*\]|\\[dws][*+]")
_AS_IT_IS = Interpretation("Keep it as characters to match")


def other_notations(tokens: list[Placed], text: str, names: set[str]) -> Iterator[Doubt]:
    """`tokens` are those of one pattern, and `names` are those that the file defines."""
    for place, token in enumerate(tokens):
        if token.node.kind is Kind.LITERAL:
            found = _range(tokens, place, names) or _reference(tokens, place, names) or _dot(tokens, place, names)
            if found := found or _escape(token) or _set(token, text, names) or _quoted_pattern(token):
                yield found
    yield from _punctuation(tokens, names)


def _as_characters(span: Span, spelled: str, meant: str, *meanings: Interpretation) -> Doubt:
    return Doubt(span, f"{code(spelled)} is read as characters to match, and not as {meant}.", (*meanings, _AS_IT_IS))


def _range(tokens: list[Placed], place: int, names: set[str]) -> Doubt | None:
    """Doubts `a-z`, `0 - 9` and `'a'..'z'`."""
    following = "".join(token.node.name for token in tokens[place : place + 3])
    joint = re.match(r"[-–…]|\.\.\.?", following)
    if not place or not joint or place + len(joint[0]) >= len(tokens):
        return None
    first, last = tokens[place - 1], tokens[place + len(joint[0])]
    low, high = _END.fullmatch(first.node.name), _END.fullmatch(last.node.name)
    if not low or not high or low[1] >= high[1] or {low[0], high[0]} <= names:
        return None
    if (low[1].isdigit(), low[1].isupper()) != (high[1].isdigit(), high[1].isupper()):
        return None
    span, members = Span(first.span.start, last.span.end), f"[{low[1]}-{high[1]}]"
    return _as_characters(span, low[0] + joint[0] + high[0], "a range", respelled(f"Write `{members}`", span, members))


def _reference(tokens: list[Placed], place: int, names: set[str]) -> Doubt | None:
    """`{digit}` is flex's reference or EBNF's repetition, and `<digit>` is BNF's reference."""
    opener = tokens[place]
    closing = {"{": "}", "<": ">"}.get(opener.node.name)
    rest = tokens[place + 1 : place + 40] if closing else []
    size = next((index for index, token in enumerate(rest) if token.node.name == closing), 0)
    if not any(token.node.name in names for token in rest[:size]) or (closing == ">" and size > 1):
        return None
    closer = rest[size]

    def bracketed(title: str, before: str, after: str) -> Interpretation:
        return Interpretation(title, (Edit(*opener.span, before), Edit(*closer.span, after)))

    meanings = [bracketed("Make it a use of the definition", "(", ")")] if size == 1 else []
    if closing == "}":
        meanings.append(bracketed("Make it a repetition", "(", ")*"))
    message = f"{code(opener.node.name)} and {code(closer.node.name)} are read as characters to match."
    return Doubt(Span(opener.span.start, closer.span.end), message, (*meanings, _AS_IT_IS))


def _dot(tokens: list[Placed], place: int, names: set[str]) -> Doubt | None:
    """Doubts the point of a number, as in `digit+ . digit+`."""
    if tokens[place].node.name != "." or place + 1 == len(tokens):
        return None
    following = tokens[place + 1].node.name
    if following != "[0-9]" and not (following in names and re.search(r"(?i)^d$|dig|num|int", following)):
        return None
    span = tokens[place].span
    meanings = (respelled("Quote it, as a point", span, "'.'"), Interpretation("Keep it as any character"))
    return Doubt(span, "`.` is read as any character. For a point, quote it.", meanings)


def _escape(token: Placed) -> Doubt | None:
    r"""Doubts Perl's `\d`, `\w` and `\s`, and the `\L` that some courses write for the empty string."""
    name, span = token.node.name, token.span
    if name == "\\L":
        return Doubt(span, "`\\L` is read as the letter `L`.", (respelled("Write `ε`", span, "ε"), _AS_IT_IS))
    escapes = [match for match in re.finditer(r"\\(.)", name) if match[1].lower() in _CLASSES]
    if not escapes or name[0] not in "[\\":
        return None
    message = f"{code(escapes[0][0])} is read as the letter {code(escapes[0][1])}, and not as a class of characters."
    if name[0] == "\\":
        members = f"[{'^' if name[1].isupper() else ''}{_CLASSES[name[1].lower()]}]"
    elif all(escape[1].islower() for escape in escapes):
        members = re.sub(r"\\(.)", lambda escape: _CLASSES.get(escape[1], escape[0]), name)
    else:
        return Doubt(span, message, (_AS_IT_IS,))
    return Doubt(span, message, (respelled(f"Write {code(members)}", span, members), _AS_IT_IS))


def _set(token: Placed, text: str, names: set[str]) -> Doubt | None:
    """Doubts EBNF's option, and `[a-z|A-Z]`."""
    span = token.span
    spelled = text[span.start : span.end]
    if not spelled.startswith("["):
        return None
    if any(word in names for word in re.findall(r"(?<![\w\\-])\w{2,}(?![\w-])", spelled)):
        option = respelled("Make it an option", span, f"({spelled[1:-1]})?")
        message = f"{code(spelled)} is read as a set of characters, and not as an option."
        return Doubt(span, message, (option, _AS_IT_IS))
    if parting := _PARTED_RANGES.search(spelled):
        joined = _PARTED_RANGES.sub("", spelled)
        message = f"{code(parting[0].strip())} is read as a member of this set, and not as parting its ranges."
        return Doubt(span, message, (respelled(f"Write {code(joined)}", span, joined), _AS_IT_IS))
    return None


def _quoted_pattern(token: Placed) -> Doubt | None:
    name = token.node.name
    if name[0] not in "'\"" or not _PATTERN.search(name):
        return None
    return _as_characters(token.span, name, "a pattern", respelled("Remove the quotes", token.span, name[1:-1]))


def _punctuation(tokens: list[Placed], names: set[str]) -> Iterator[Doubt]:
    """Doubts EBNF's commas and its `;` at the end, and slashes around a pattern."""
    spellings = [token.node.name for token in tokens]
    if len(tokens) > 2 and spellings[0] == spellings[-1] == "/" and spellings[1] not in ("*", "'*'", "\\*", "/", "|"):
        removal = Interpretation("Remove the slashes", (Edit(*tokens[0].span, ""), Edit(*tokens[-1].span, "")))
        message = "The slashes around this pattern are read as characters to match."
        yield Doubt(tokens[0].span, message, (removal, _AS_IT_IS))
    is_last_term = len(tokens) > 1 and spellings[-1] == ";" and tokens[-2].node.kind is not Kind.BAR
    ends_it = is_last_term and spellings[0] not in ("&", "'&'")
    commas = [
        token
        for before, token, after in zip(spellings, tokens[1:], spellings[2:], strict=False)
        if token.node.name == "," and before not in "|(" and after not in "|)" and (before in names or after in names)
    ]
    for found, meant in ((tokens[-1:] if ends_it else [], "the end of the definition"), (commas, "concatenation")):
        if found:
            mark = found[0].node.name
            blank = " " if mark == "," else ""
            removal = Interpretation(f"Remove `{mark}`", tuple(Edit(*token.span, blank) for token in found))
            quotes = Interpretation(f"Quote `{mark}`", tuple(Edit(*token.span, f"'{mark}'") for token in found))
            message = f"`{mark}` is read as a character to match, and not as {meant}."
            yield Doubt(found[0].span, message, (removal, quotes))
