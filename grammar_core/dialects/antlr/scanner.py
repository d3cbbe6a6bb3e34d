"""The tokens of an ANTLR file."""

import re

from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Problem
from grammar_core.text.lines import line_end

NAME = r"[^\W\d_][\w\u00b7\u0300-\u036f]*+"
STRING = r"'(?:[^'\\\r\n]|\\[^\r\n])*+'"
_TOKEN = re.compile(
    rf"""[\s\ufeff]*+(?:(?P<symbol>{NAME}) | (?P<literal>{STRING}) | (?P<comment>/\*|//[^\r\n]*)
    | (?P<bar>\|) | (?P<terminator>;) | (?P<operator>::|->|\+=|\.\.|[*+?]\??|[()=~.,\#@]) | (?P<arrow>:)
    | (?P<number>\d++) | (?P<brace>\{{) | (?P<bracket>\[) | (?P<tag><(?:{STRING}|[^'<>;]){{0,500}}+>)
    | (?P<error>'[^\r\n]*|\w++|.) | (?P<nothing>\Z))""",
    re.X,
)
_SET = re.compile(r"\[(?:[^\]\\\r\n]|\\[^\r\n])*+\]")
_QUOTED = rf"""\\.|{STRING}|"(?:[^"\\\r\n]|\\[^\r\n])*+\""""
_NESTING = {"{": re.compile(rf"{_QUOTED}|//[^\r\n]*|/\*|[{{}}]"), "[": re.compile(rf"{_QUOTED}|[\[\]]")}
_NEXT_RULE = re.compile(rf"[\r\n](?:fragment\s++)?{NAME}\s*+:(?!:)")
_LOOKAHEAD = 600


class Scanner:
    """Gives the tokens of one block at a time, with offsets from the block's start."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._last_comment_end = text.rfind("*/")
        self._unclosed: set[int] = set()
        self.begin(0)

    def begin(self, base: int) -> None:
        self.base = self.offset = base
        self.in_lexer_rule = self.saw_end = False
        self.comments: list[Node] = []
        self.problems: list[Problem] = []

    @property
    def reach(self) -> int:
        """A quote is compared with the rest of its line."""
        near = self.text.find("\n", self.offset, self.offset + 5000)
        return (len(self.text) if self.saw_end or near < 0 else near) - self.base + _LOOKAHEAD

    def next(self) -> Node:
        while True:
            found = _TOKEN.match(self.text, self.offset)
            assert found and found.lastgroup, "the pattern takes any character"
            group, sign = found.lastgroup, found[found.lastgroup]
            start, self.offset = found.span(group)
            if group == "comment":
                if sign == "/*":
                    self._close(start, self._comment_end(start), "*/")
                self.comments.append(self._node(Kind.COMMENT, start))
            elif group == "bracket" and self.in_lexer_rule:
                closed = _SET.match(self.text, start)
                self._close(start, closed and closed.end(), "]")
                return self._node(Kind.LITERAL if closed else Kind.ERROR, start, self.text[start : self.offset])
            elif group in ("brace", "bracket"):
                self._close(start, self._nested_end(start), "}" if sign == "{" else "]")
                return self._node(Kind.CODE, start, sign)
            else:
                if group == "error" and sign[0] == "'":
                    self.problems.append(
                        Problem(start - self.base, self.offset - self.base, "This quote is not closed.")
                    )
                return self._node(Kind[group.upper()], start, sign)

    def _node(self, kind: Kind, start: int, name: str = "") -> Node:
        return Node(kind, start - self.base, self.offset - self.base, name)

    def _comment_end(self, start: int) -> int | None:
        self.saw_end |= self._last_comment_end < start + 2
        return self.text.index("*/", start + 2) + 2 if self._last_comment_end >= start + 2 else None

    def _nested_end(self, start: int) -> int | None:
        signs, opened, offset = _NESTING[self.text[start]], [], start
        while start not in self._unclosed and (sign := signs.search(self.text, offset)):
            offset = sign.end()
            if sign[0] == "/*":
                offset = self._comment_end(sign.start()) or offset
            elif sign[0] in "{[":
                opened.append(sign.start())
            elif sign[0] in "}]" and opened.pop() == start:
                return offset
        self._unclosed.update(opened)
        return None

    def _close(self, start: int, end: int | None, closer: str) -> None:
        """Go to `end`; if there is none, to the nearest place where reading can make sense again."""
        if end is None:
            message = f"This `{self.text[start : self.offset]}` is not closed: `{closer}` is missing."
            self.problems.append(Problem(start - self.base, self.offset - self.base, message))
            following = _NEXT_RULE.search(self.text, start) if closer == "}" else None
            end = following.start() if following else len(self.text) if closer == "}" else line_end(self.text, start)
            self.saw_end = True
        self.offset = end
