"""The tokens of an ANTLR file."""

import re

from grammar_core.base.invisible import INVISIBLE, MARK
from grammar_core.base.lines import line_end
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import unclosed_quote
from grammar_core.diagnostics.diagnostic import Cause, problem_at
from grammar_core.dialects.antlr.causes import AntlrSlip
from grammar_core.dialects.tokenizer import Tokenizer
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import Kind, Node

_UNSEEN_LETTERS = r"\u061c\u1680\u180e\u200c\u200d\ufe00-\ufe0f"
"""These are invisible, and to ANTLR they are letters."""
NAME = rf"(?:[^\W\d_]|[{_UNSEEN_LETTERS}])[\w\u00b7\u0300-\u036f{_UNSEEN_LETTERS}]*+"
BLANKS = rf" \t\r\n\f{MARK}"
STRING = r"'(?:[^'\\\r\n]|\\[^\r\n])*+'"
COMMENT = r"//[^\r\n]*+|/\*.*?(?:\*/|\Z)"
KEYWORDS = frozenset(
    ("import", "fragment", "lexer", "parser", "grammar", "returns", "locals", "throws", "catch", "finally", "mode")
)
LISTS = ("options", "tokens", "channels")
"""These are keywords only before white space or a brace."""
_TOKEN = re.compile(
    rf"""[{BLANKS}]*+(?:(?P<symbol>{NAME}) | (?P<literal>{STRING}) | (?P<comment>/\*|//[^\r\n]*|/)
    | (?P<bar>\|) | (?P<terminator>;) | (?P<operator>::|->|\+=|\.\.|[*+?]\??|[()=~.,\#@]) | (?P<arrow>:)
    | (?P<number>\d++) | (?P<brace>\{{) | (?P<bracket>\[) | (?P<tag><)
    | (?P<error>'[^\r\n]*|\w++|.) | (?P<nothing>\Z))""",
    re.X,
)
_SET = re.compile(r"\[(?:[^\]\\\r\n]|\\[^\r\n])*+\]")
_QUOTED = rf"""\\.|{STRING}|"(?:[^"\\\r\n]|\\[^\r\n])*+\""""
_NESTING = {"{": re.compile(rf"{_QUOTED}|//[^\r\n]*|/\*|[{{}}'\"]"), "[": re.compile(rf"{_QUOTED}|[\[\]]")}
_IN_TAG = re.compile(rf"(?:{STRING}|{COMMENT}|[^'<>;{{])*+", re.S)
_NEXT_RULE = re.compile(rf"[\r\n](?:fragment\s++)?{NAME}\s*+:(?!:)")
_LONG_QUOTED = re.compile(r"""(['"])(?:\\.|(?!\1)[^\\])*+\1""", re.S)
_NO_BRACE = re.compile(r"\s++(?!\{|[^ -~])")
_MARKS_BEFORE_BRACE = re.compile(rf"[{BLANKS}]++\{{")
_LOOKAHEAD = 600


def is_token_name(name: str) -> bool:
    return name[0].isupper()


def is_rule_name(symbol: str) -> bool:
    return symbol[0] not in "'[.~" and not is_token_name(symbol)


def reserved(word: str) -> str:
    return f"ANTLR keeps the word {code(word)} for itself. Choose another name, such as {code(word + '_')}."


class AntlrTokenizer(Tokenizer):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._unclosed: set[int] = set()

    def begin(self, base: int) -> None:
        super().begin(base)
        self.in_lexer_rule = False

    def text_of(self, node: Node) -> str:
        return self.text[self.base + node.start : self.base + node.end]

    @property
    def reach(self) -> int:
        """A quote is compared with the rest of its line."""
        near = self.text.find("\n", self.offset, self.offset + 5000)
        return (len(self.text) if self.saw_end or near < 0 else near) - self.base + _LOOKAHEAD

    def next(self) -> Node:
        while True:
            found = _TOKEN.match(self.text, self.offset)
            assert found and found.lastgroup, "the pattern takes any character"
            group, spelled = found.lastgroup, found[found.lastgroup]
            start, self.offset = found.span(group)
            if group == "comment":
                if spelled in ("/*", "/"):
                    self._end_comment(start, spelled)
                self.comments.append(self.token(Kind.COMMENT, start))
            elif group == "bracket" and self.in_lexer_rule:
                closed = _SET.match(self.text, start)
                self._close(start, closed and closed.end(), "]")
                return self.token(Kind.LITERAL if closed else Kind.ERROR, start, self.text[start : self.offset])
            elif group in ("brace", "bracket"):
                self._close(start, self.nested_end(start), "}" if spelled == "{" else "]")
                return self.token(Kind.CODE, start, spelled)
            elif group == "tag":
                return self._tag(start)
            elif group == "nothing" or not self.passes_over(start, spelled):
                if group == "error" and spelled[0] == "'":
                    self.complain(start, self.offset, unclosed_quote(self.text[start]))
                elif spelled in LISTS:
                    self._check_opening(start, spelled)
                return self.token(Kind[group.upper()], start, spelled)

    def passes_over(self, start: int, token: str) -> bool:
        """Whether the token is an invisible character that ANTLR refuses. Notes each invisible character in it."""
        if (token.isascii() and token.isprintable()) or token[0] in "'\"{":
            return False
        is_refused = False
        for found in re.finditer(rf"(?![{BLANKS}]){INVISIBLE}", token):
            is_refused = not re.fullmatch(NAME, "a" + found[0])
            self.note_invisible(start + found.start(), "" if is_refused else "name")
        return is_refused and len(token) == 1

    def _check_opening(self, start: int, word: str) -> None:
        """A list's word and its brace are one token, so ANTLR does not skip a byte order mark between them."""
        if _NO_BRACE.match(self.text, self.offset):
            self.complain(start, self.offset, f"A `{{` must follow {code(word)}. As a name, use {code(word + '_')}.")
        elif gap := _MARKS_BEFORE_BRACE.match(self.text, self.offset):
            for offset in range(*gap.span()):
                if self.text[offset] == MARK:
                    self.note_invisible(offset)

    def _end_comment(self, start: int, opener: str) -> None:
        """ANTLR takes a lone slash for a comment too, and lets the last comment of a file stay open."""
        cause: Cause
        if opener == "/":
            severity, cause = Severity.INFORMATION, "ANTLR passes over this `/`. A comment starts with `//` or `/*`."
        elif end := self.end_of("*/", self.offset):
            self.offset = end
            return
        else:
            severity, cause = Severity.WARNING, AntlrSlip.OPEN_COMMENT
            self.offset = len(self.text)
        place = start - self.base
        self.problems.append(problem_at(place, place + len(opener), cause, Code.DOUBTFUL_NOTATION, severity))

    def _tag(self, start: int) -> Node:
        """`<name = value>`, whose value may be code with any character in it."""
        end: int | None = self.offset
        while end and (plain := _IN_TAG.match(self.text, end)):
            if self.text.startswith(">", plain.end()):
                self.offset = plain.end() + 1
                return self.token(Kind.TAG, start, self.text[start : self.offset])
            end = self.nested_end(plain.end()) if self.text.startswith("{", plain.end()) else None
        self.saw_end = True
        return self.token(Kind.ERROR, start, "<")

    def nested_end(self, start: int) -> int | None:
        """The offset just past the bracket that closes the code which opens at `start`."""
        delimiters, opened, offset = _NESTING[self.text[start]], [], start
        while start not in self._unclosed and (delimiter := delimiters.search(self.text, offset)):
            offset = delimiter.end()
            if delimiter[0] == "/*":
                offset = self.end_of("*/", offset) or offset
            elif delimiter[0] in ("'", '"'):
                offset = self._long_quote_end(delimiter.start())
            elif delimiter[0] in "{[":
                opened.append(delimiter.start())
            elif delimiter[0] in "}]" and opened.pop() == start:
                return offset
        self._unclosed.update(opened)
        return None

    def _long_quote_end(self, start: int) -> int:
        """A string in code may run over several lines. A string that takes the action's last brace is a slip."""
        self.saw_end = True
        quoted = _LONG_QUOTED.match(self.text, start)
        if quoted and "}" not in re.sub(r"\{[^{}]*\}", "", quoted[0]):
            return quoted.end()
        self.complain(start, start + 1, "ANTLR takes this quote to open a string, which runs past the end of the code.")
        return start + 1

    def _close(self, start: int, end: int | None, closer: str) -> None:
        """Goes to `end`. If `end` is None, goes to the nearest place at which reading can go on."""
        if end is None:
            self.complain_of_unclosed(start, closer)
            following = _NEXT_RULE.search(self.text, start) if closer == "}" else None
            end = following.start() if following else len(self.text) if closer == "}" else line_end(self.text, start)
        self.offset = end
