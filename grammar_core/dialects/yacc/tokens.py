"""The tokens of a Yacc file, outside its code."""

import re

from grammar_core.base.budget import DEEPEST_NESTING
from grammar_core.base.invisible import INVISIBLE
from grammar_core.base.lines import indentation, line_end
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import MergeMarker, Unclosed, unclosed_quote
from grammar_core.diagnostics.diagnostic import Cause, problem_at
from grammar_core.dialects import merge_markers
from grammar_core.dialects.tokenizer import Tokenizer
from grammar_core.dialects.yacc.causes import YaccSlip
from grammar_core.dialects.yacc.code import PLAIN_BRACES, HostCode, unclosed_in
from grammar_core.dialects.yacc.directives import BISON, MAYBE_BISON, NO_EFFECT, ONCE_WITH_UNDERSCORES
from grammar_core.dialects.yacc.literals import literal_fault
from grammar_core.model.codes import Severity
from grammar_core.syntax.nodes import ACTION, Kind, Node, node_from

NAME = r"[.A-Za-z_][-.A-Za-z0-9_$]*+"
_WIDE_NAME = r"(?:[.$]|[^\W\d])[-.\w$]*+"  # byacc allows `$`, and goyacc any letter
_COMMON_TOKEN = re.compile(
    rf"""[\t-\r ]*+(?:
      (?P<symbol>(?!_\(")[.A-Za-z_][-.A-Za-z0-9_]*+(?![$\w])|'[ -&(-\[\]-~]')
    | (?P<bar>\|) | (?P<action>){PLAIN_BRACES} | (?P<colon>:) | (?P<semicolon>;) | )""",
    re.X | re.S,
)
"""This pattern is apart from the rest, since every group slows each match. A group's name is its token's name."""
_OTHER_TOKEN = re.compile(
    rf"""
      (?P<odd_symbol>(?!_\("|\$[$<\d]){_WIDE_NAME}|'(?:[^'\\\r\n]|\\.)++'|"(?:[^"\\\r\n]|\\\r?\n|\\.)*+")
    | (?P<merge>{merge_markers.MARKER}) | (?P<comma>,) | (?P<brace>\{{)
    | (?P<comment>/\*) | (?P<line_comment>//[^\r\n]*|\#line\ [^\r\n]*)
    | (?P<separator>%%|\\\\) | (?P<prologue>[%\\]\{{)
    | (?P<keyword>[%\\](?:[A-Za-z][-\w]*+|[<>=?02]))
    | (?P<tag><) | (?P<number>0[xX][0-9a-fA-F]++(?![\w.])|[0-9]++(?![\w.]))
    | (?P<label>\[[^!-~]*+{NAME}[^!-~]*+\]) | (?P<translated>_\("(?:[^"\\\r\n]|\\.)*+"\)) | (?P<equals>=)
    | (?P<quote>''|(?:_\()?["'][^\r\n]*) | (?P<error>\[\s*+[-.\w]*+\s*+|[-.\w$]++|[!-~])
    | (?P<other>.) | (?P<end>\Z)""",
    re.X,
)
_IN_A_RUN = {"symbol": Kind.SYMBOL, "bar": Kind.BAR, "action": Kind.ACTION}
_SIMPLE = _IN_A_RUN | {
    "colon": Kind.ARROW,
    "semicolon": Kind.TERMINATOR,
    "separator": Kind.SEPARATOR,
    "number": Kind.NUMBER,
    "equals": Kind.OPERATOR,
    "error": Kind.ERROR,
    "end": Kind.NOTHING,
}
_OLD_SPELLINGS = {
    "%<": "%left",
    "%>": "%right",
    "%2": "%nonassoc",
    "%binary": "%nonassoc",
    "%0": "%token",
    "%term": "%token",
    "%=": "%prec",
}
_TAG_DELIMITER = re.compile(r"->|[<>;%\r\n]")
_NEXT_DECLARATION = re.compile(r"[\r\n]%[%a-z]")
_NEXT_RULE = re.compile(rf"[\r\n](?:%%|([ \t]*+)(?!default\b){NAME}\s*+:(?!:))")
_LOOKAHEAD = 8
"""No token is decided by more characters than this past its end."""


class YaccTokenizer(Tokenizer):
    def __init__(self, text: str, raw_strings: bool) -> None:
        super().__init__(text)
        self.code = HostCode(self, raw_strings)
        self.in_rules = False

    def begin(self, base: int) -> None:
        super().begin(base)
        self.head_indent: int | None = None

    @property
    def reach(self) -> int:
        return (len(self.text) if self.saw_end else self.offset) - self.base + _LOOKAHEAD

    def indent(self, token: Node) -> int | None:
        """How far a token is indented, if it is the first on its line."""
        blanks = indentation(self.text, self.base + token.start, self.base)
        return None if blanks is None else len(blanks.expandtabs())

    def next(self) -> Node:
        while True:
            found = _COMMON_TOKEN.match(self.text, self.offset)
            if found and not found.lastgroup:
                found = _OTHER_TOKEN.match(self.text, found.end())
            assert found, "between them, the patterns take any character"
            group = found.lastgroup or ""
            start, self.offset = found.start(group), found.end()
            if kind := _SIMPLE.get(group):
                return node_from((kind, start - self.base, self.offset - self.base, found[group], ()))
            if group == "brace":
                return self._braces(start)
            if group == "comma":
                self._comma(start)
                continue
            if group == "other" and re.match(INVISIBLE, found[group]):
                self.note_invisible(start)
                continue
            if group == "comment":
                self._close(start, self.end_of("*/", start + 2), "*/")
            if group == "merge":
                self.complain(start, self.offset, MergeMarker.LEFT_OVER)
            if group in ("comment", "line_comment", "merge"):
                self.comments.append(self.token(Kind.COMMENT, start))
            else:
                return self._rare(group, start, found[group])

    def run(self) -> list[Node]:
        """The plain symbols, bars and actions that come next. They are nine tokens in ten, and `next` is slower."""
        tokens, base = [], self.base
        for found in _COMMON_TOKEN.finditer(self.text, self.offset):
            group = found.lastgroup
            if group not in _IN_A_RUN:
                self.offset = found.start()
                break
            start, end = found.start(group) - base, found.end() - base
            tokens.append(node_from((_IN_A_RUN[group], start, end, found[group], ())))
        return tokens

    def _bison_refuses(self, start: int, end: int, cause: Cause) -> None:
        self.problems.append(problem_at(start - self.base, end - self.base, cause, only_if=BISON))

    def _comma(self, start: int) -> None:
        """Reports only a block's first comma, since a list of names has many."""
        cause = YaccSlip.COMMA_IN_RULE if self.in_rules else YaccSlip.STRAY_COMMA
        if all(problem.cause is not cause for problem in self.problems):
            at = start - self.base
            self.problems.append(problem_at(at, at + 1, cause, NO_EFFECT, Severity.WARNING, MAYBE_BISON))

    def check_closed(self, start: int, end: int) -> None:
        """Bison reads the strings and comments of the prologue and the epilogue too."""
        if (at := unclosed_in(self.text, start, end)) is not None:
            comment = Unclosed("/*", "*/", "This comment is not closed.")
            self._bison_refuses(at, at + 1, comment if self.text[at] == "/" else unclosed_quote(self.text[at]))

    def _rare(self, group: str, start: int, text: str) -> Node:
        match group:
            case "odd_symbol":
                advice = "A name is made of ASCII letters, digits, `_`, `.` and `-`."
                if fault := literal_fault(text) if text[0] in "'\"" else advice:
                    self._bison_refuses(start, self.offset, fault)
                return self.token(Kind.SYMBOL, start, text)
            case "keyword":
                return self._keyword(start, text)
            case "label":
                return self._label(start, text)
            case "other":
                return self.token(Kind.ERROR, start, text)
            case "quote" if "\\" in text:
                self.saw_end = True  # a backslash may have carried the search for its end to later lines
            case "translated":
                return self.token(Kind.SYMBOL, start, text[2:-1])
            case "prologue":
                self._close(start, self.code.end_of_prologue(start), "%}")
                self.check_closed(start, self.offset)
                return self.token(Kind.CODE, start, "%{")
            case "tag":
                return self._tag(start)
        cause = "A character literal cannot be empty." if text == "''" else unclosed_quote(text.removeprefix("_(")[0])
        self.complain(start, self.offset, cause)
        return self.token(Kind.ERROR, start, text)

    def _label(self, start: int, text: str) -> Node:
        name = text[1:-1]
        if not text.isascii() or not text.isprintable():
            for found in re.finditer(rf"(?![\v\f]){INVISIBLE}", text):
                self.note_invisible(start + found.start())
            name = re.sub(INVISIBLE, "", name)
        name = name.strip()
        return self.token(Kind.LABEL, start, name) if name.isascii() else self.token(Kind.ERROR, start, text)

    def _keyword(self, start: int, text: str) -> Node:
        keyword = "%" + text[1:].lower().replace("_", "-")
        modern = _OLD_SPELLINGS.get(keyword, keyword)
        may_have_underscores = modern in ONCE_WITH_UNDERSCORES and re.fullmatch("%[-_a-z]+", text)
        if text not in (modern, "%binary", "%term") and not may_have_underscores:
            self._bison_refuses(start, self.offset, f"{code(text)} is spelled {code(modern)} today.")
        return self.token(Kind.KEYWORD, start, modern)

    def _braces(self, start: int) -> Node:
        self.code.stray_quote = None
        self._close(start, self.code.end_of_braces(start), "}", _NEXT_RULE if self.in_rules else _NEXT_DECLARATION)
        if (quote := self.code.stray_quote) is not None:
            self.complain(quote, quote + 1, unclosed_quote(self.text[quote]))
        return node_from((ACTION, start - self.base, self.offset - self.base, "", ()))

    def _tag(self, start: int) -> Node:
        """On its first line a tag may hold anything. Further on, a `;` or `%` shows that its `>` was forgotten."""
        depth, is_first_line = 0, True
        for delimiter in _TAG_DELIMITER.finditer(self.text, start):
            depth += {"<": 1, ">": -1}.get(delimiter[0], 0)
            if not depth:
                self.offset = delimiter.end()
                return self.token(Kind.TAG, start, self.text[start + 1 : delimiter.start()])
            is_first_line &= delimiter[0] not in "\r\n"
            if depth > DEEPEST_NESTING or (delimiter[0] in ";%" and not is_first_line):
                break
        self.saw_end = True
        too_deep = f"This is nested more than {DEEPEST_NESTING} deep, which is the most that gramlens can follow."
        self.complain(start, self.offset, too_deep if depth > DEEPEST_NESTING else Unclosed("<", ">"))
        return self.token(Kind.ERROR, start, "<")

    def _close(self, start: int, end: int | None, closer: str, resume: re.Pattern[str] = _NEXT_DECLARATION) -> None:
        """Goes to `end`. If `end` is None, goes to the nearest place at which reading can go on."""
        if end is None:
            self.complain_of_unclosed(start, closer)
            end = line_end(self.text, start) if closer == "*/" else self._resumption(resume)
        self.offset = end

    def _resumption(self, pattern: re.Pattern[str]) -> int:
        for found in pattern.finditer(self.text, self.offset):
            if not found.lastindex or len(found[1].expandtabs()) <= (self.head_indent or 0):
                return found.start()
        return len(self.text)
