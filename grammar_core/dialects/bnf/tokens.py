"""The tokens of a BNF file, in one notation."""

import re
from functools import lru_cache
from typing import NamedTuple

from grammar_core.base.lines import line_end, line_start
from grammar_core.diagnostics.causes import Unclosed, unclosed_quote
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.lexicon import BARS, BLANK, SPACE, plain_name
from grammar_core.dialects.bnf.notation import Notation
from grammar_core.dialects.tokenizer import Tokenizer
from grammar_core.syntax.nodes import Kind, Node

_GAP = re.compile(f"{SPACE}*+")
_FILLERS = re.compile(f"{lexicon.FILLER}++")
_REST = r"[^\r\n]*+"
_LEFT_OUT = rf"[ \t]*+(?:{lexicon.ESCAPED_LITERAL}|{lexicon.SURE_CLASS}|#x[0-9A-Fa-f]+)[ \t]*+"
_SPECIAL = re.compile(rf"\?[^?\r\n]{{1,500}}+\?|- ?\({_LEFT_OUT}(?:\|{_LEFT_OUT}){{0,50}}+\)")
"""One terminal that is given in prose, or as any character but some: `-("a" | "b")`."""
_KINDS = {"symbol": Kind.SYMBOL, "bar": Kind.BAR, "operator": Kind.OPERATOR, "count": Kind.NUMBER}
_COMMENT_CLOSERS = {"/*": "*/", "(*": "*)"}
_BEFORE_A_TERM = ("(", "[", "{", ",", "-")


class _Patterns(NamedTuple):
    head: re.Pattern[str]
    comment: re.Pattern[str]
    token: re.Pattern[str]


@lru_cache(maxsize=16)
def _patterns(notation: Notation) -> _Patterns:
    name = lexicon.SPACED_NAME if notation.spaced_names else lexicon.NAME
    head = (
        rf"(?:(?:{lexicon.RULE_NUMBER}){BLANK}*+)?(?P<name>{lexicon.ANGLED}|{name})"
        rf"{SPACE}*+(?P<arrow>{lexicon.STRONG_ARROW}|(?P<weak>{lexicon.WEAK_ARROW}))"
    )
    if notation.operators:
        comment = rf"/\*|\(\*|(?://|#(?!x[0-9A-Fa-f])){_REST}|\[ *(?i:wfc|vc) *:[^\]\r\n]*\]|<\?\w+\?>"
        token = _with_operators(notation, name)
    else:
        comment = rf"/\*(?![{BARS}])|\(\*(?!\s*[{BARS}])(?=[\s*]|\w[^\r\n]{{0,200}}?\*\))|(?://(?!\s*[{BARS}])|{lexicon.TRAILING_HASH}){_REST}"
        token = _bare(notation)
    return _Patterns(re.compile(head), re.compile(f"{comment}|{lexicon.ASIDE}"), re.compile(token))


def _with_operators(notation: Notation, name: str) -> str:
    literal = rf"(?:{lexicon.ESCAPED_LITERAL if notation.escapes else lexicon.RAW_LITERAL}|#x[0-9A-Fa-f]+)"
    ranged = rf"{literal}(?:[ \t]*(?:\.\.\.?|…)[ \t]*{literal})?"
    option = r"""\s|"[^"\]]+"|'[^'\]]+'|<\w|[A-Za-z_-]{4,}[\s\],]"""
    classes = rf"|\[(?!{option})[^\]\r\n]{{1,200}}+\]" if notation.classes else ""
    infix = r"|(?<= )[-+*](?= +[\w<'\"‘“])" if notation.infix else ""
    regex = r"/[^/\s*](?:[^/\\\r\n]|\\.){0,200}+/(?!\w)|\[[-+*/]{2,4}\]"
    if notation.raw_strings:
        regex += f"|{lexicon.RAW_STRING}"
    return (
        rf"(?P<count>\d++(?=[ \t]*\*[ \t]*[\w\"'(\[{{<])|\{{\d+(?:,\d*)?\}})"
        rf"|(?P<symbol>{ranged}|{lexicon.ANGLED}|{lexicon.SURE_CLASS}{classes}{infix}|{regex}|{name}|\w++|%empty|\.\.\.?)"
        rf"|(?P<bar>[{BARS}])|(?P<operator>[-()\[\]{{}}*+?{',' if notation.commas else ''}])"
        rf"|(?P<quote>[\"'“‘]{_REST})|(?P<other>{lexicon.STRONG_ARROW}|.)"
    )


def _bare(notation: Notation) -> str:
    quoted = r"""""|''|"\|"|'\|'|\\epsilon|%empty"""
    if notation.declared:
        quoted = rf"{lexicon.RAW_LITERAL}|{quoted}"
    if notation.letters:
        known = sorted(notation.names | lexicon.TOKEN_WORDS, key=len, reverse=True)
        spellings = "|".join(re.escape(name).replace("'", f"[{lexicon.PRIMES}]") for name in known)
        word = rf"(?:{spellings}|[^\W\d_])[₀-₉]*+[{lexicon.PRIMES}]*+|[^\s{BARS}]"
        return rf"(?P<symbol>{quoted}|{word})|(?P<bar>[{BARS}])"
    angled = lexicon.ANGLED if notation.angled else rf"(?=<\w){lexicon.ANGLED}"
    differences = "|".join(map(re.escape, notation.differences)) or "(?!)"
    word = rf"(?=(?:{differences})(?![-\w]))\w++|{lexicon.WORD}[{lexicon.PRIMES}]*+|\d\w*+"
    run = rf"(?:(?!{angled})[^\s\w()\[\]{{}},;{BARS}{lexicon.FILLER}])++"
    return rf"(?P<symbol>{quoted}|{angled}|{word}|\|\|(?= +[^\s{BARS}])|{run}|[^{BARS}])|(?P<bar>[{BARS}])"


class BnfTokenizer(Tokenizer):
    def __init__(self, text: str, notation: Notation) -> None:
        super().__init__(text)
        self.notation = notation
        self.patterns = _patterns(notation)
        self._line_end = -1

    @property
    def reach(self) -> int:
        """A token may be decided by the rest of its line, and a head by the first characters of the next line."""
        if self._line_end < self.offset:
            self._line_end = line_end(self.text, self.offset)
        return (len(self.text) if self.saw_end else self._after_gap(self._line_end)) - self.base + 5

    def node(self, kind: Kind, start: int, end: int, name: str = "") -> Node:
        rest = _FILLERS.match(self.text, end) if start < end else None
        return super().node(kind, start, rest.end() if rest else end, name)

    def _after_gap(self, offset: int) -> int:
        gap = _GAP.match(self.text, offset)
        return gap.end() if gap else offset

    @property
    def at_end(self) -> bool:
        return self.offset == len(self.text)

    def skip_layout(self) -> int | None:
        """Skips blanks and comments. If the next token is the first on its line, returns how far it is indented."""
        indent = None
        while True:
            start = self.offset
            self.offset = self._after_gap(start)
            gap = self.text[start : self.offset]
            if start == self.base or "\n" in gap or "\r" in gap:
                indent = len(gap[line_start(gap, len(gap)) :].expandtabs())
            if not self._comment(first_on_line=indent is not None):
                return indent

    def _comment(self, first_on_line: bool) -> bool:
        start = self.offset
        found = self.patterns.comment.match(self.text, start)
        if found and (closer := _COMMENT_CLOSERS.get(found[0])):
            end = self.end_of(closer, found.end())
            if end is None:
                cause = Unclosed(found[0], closer, f"This comment is not closed: `{closer}` is missing.")
                self.complain(start, found.end(), cause)
            self.offset = end or line_end(self.text, start)
        elif found:
            self.offset = found.end()
        elif first_on_line and not self.notation.operators and self.text.startswith("#", start):
            self.offset = line_end(self.text, start)
        else:
            return False
        self.comments.append(self.node(Kind.COMMENT, start, self.offset))
        return True

    def head(self) -> re.Match[str] | None:
        """Matches the start of a rule here, without consuming it."""
        return self.patterns.head.match(self.text, self.offset)

    def take(self, pattern: re.Pattern[str], kind: Kind) -> Node | None:
        found = pattern.match(self.text, self.offset)
        if found:
            self.offset = found.end()
        return found and self.node(kind, *found.span(), found[0])

    def next(self, previous: Node | None) -> Node:
        if self.notation.operators and _expects_term(previous) and (special := self.take(_SPECIAL, Kind.SYMBOL)):
            return special
        found = self.patterns.token.match(self.text, self.offset)
        assert found, "the pattern takes any character"
        start, self.offset = found.span()
        kind = _KINDS.get(found.lastgroup or "", Kind.SYMBOL)
        if found.lastgroup == "quote":
            kind = Kind.ERROR
            self.complain(start, self.offset, unclosed_quote(self.text[start]))
        elif found.lastgroup == "other" and found[0] == self.notation.arrow and self.notation.terminator:
            kind = Kind.ERROR
            self.complain(start, self.offset, f"A `{self.notation.terminator}` is missing before this rule.")
        return self.node(kind, start, self.offset, plain_name(found[0]) if kind is Kind.SYMBOL else found[0])


def _expects_term(previous: Node | None) -> bool:
    if previous is None or previous.kind in (Kind.ARROW, Kind.BAR):
        return True
    return previous.kind is Kind.OPERATOR and previous.name in _BEFORE_A_TERM
