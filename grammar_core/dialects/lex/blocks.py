"""Cuts a flex file into blocks: a declaration, a definition, a rule, some code, or an end of a scope."""

import re
from collections.abc import Hashable
from enum import Enum

from grammar_core.base.edits import Span
from grammar_core.base.lines import line_end
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import MergeMarker, Unclosed, unclosed_on_line, unknown_name
from grammar_core.diagnostics.diagnostic import shifted
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.head_count import before_epilogue, heads_in
from grammar_core.dialects.lex.actions import ActionFinder, effect_of, open_quote_in
from grammar_core.dialects.lex.directives import arguments_in, faults_of_conditions, faults_of_options
from grammar_core.dialects.lex.invisibles import ANY_INVISIBLE, invisibles_in
from grammar_core.dialects.lex.options import DIRECTIVES, SWITCHES, without_no
from grammar_core.dialects.lex.pattern_tokens import COMMENT, NAME, pattern_tokens
from grammar_core.dialects.lone_returns import masked, reusable, unmasking
from grammar_core.dialects.tokenizer import Tokenizer
from grammar_core.model.codes import Code
from grammar_core.syntax.diagnostics import doubt
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.tree import Block, Tree, read_tree


class LexSection(Enum):
    DEFINITIONS = 1
    PROLOGUE = 2
    """Before the first rule, where an indented line is code."""
    RULES = 3
    EPILOGUE = 4


_BLANK_LINES = re.compile(r"\ufeff?(?:[ \t\f]*+(?:\r\n?|\n))*+(?:[ \t\f]*+\Z)?")
_BLANKS = re.compile(r"[ \t]*+")
_SPACE = re.compile(r"[ \t\r\n]*+")
_DEFINITION = re.compile(rf"({NAME})[ \t]*+(.*)")
_CONDITIONS = re.compile(
    rf"<{_SPACE.pattern}(?:\*|{NAME}(?:{_SPACE.pattern},{_SPACE.pattern}{NAME})*+){_SPACE.pattern}>"
)
_BLANK_IN_LINE = re.compile(r"(?<=\S)[ \t]++(?=\S)")
_SCOPE_START = re.compile(r"[ \t\r\n]*+\{(?![\w+-])", re.A)
_NO_PATTERN_NEXT = re.compile(rf"(?:\s++|{COMMENT})*+(?:<(?!<EOF>>)|%%|\}}|\Z)")
_NEXT_DIRECTIVE = re.compile(
    rf"""[\r\n](?:%|{NAME}[ \t]++(?:[\[\\]|\{{{NAME}\}})|[A-Z_][-\w]*+[ \t]++["(](?![^\r\n]*;))"""
)
"""Matches the next directive, or the next line that is a definition and cannot well be C."""
_NEXT_RULE = re.compile(r"[\r\n](?![\s}#])")
_CODE_END = re.compile(r"[\r\n]%\}")
_MERGE_START = re.compile(r"<{7} [^\r\n]*")
"""Only the first marker of a merge is an error, since flex takes the others for patterns."""
_LINE_COMMENT = "flex has no `//` comment outside code. Write `/* … */`."
_LOOKAHEAD = 4


def read(text: str, context: ReadContext, previous: Tree | None) -> Tree:
    read_block = unmasking(text, _LexBlockReader(text).read)
    return read_tree(text, LexSection.DEFINITIONS, read_block, reusable(previous, text), context.limits, _count_heads)


def _count_heads(text: str) -> int:
    """Counts the rules by their look. An indented line counts only if it is unlikely to be the code of an action."""
    return heads_in(before_epilogue(text), r'^(?:[^\s{}#]|\{\w|[ \t]++(?:\[|<\w|"[^"\s]++"[ \t]++[\w{|]))')


class _LexBlockReader(Tokenizer):
    def __init__(self, text: str) -> None:
        super().__init__(masked(text))
        self.original, self.actions = text, ActionFinder(self.text)

    @property
    def reach(self) -> int:
        return max(self.offset, self.looked_to) - self.base + _LOOKAHEAD

    def read(self, base: int, section: Hashable) -> Block:
        assert isinstance(section, LexSection)
        self.begin(base)
        text, self.section, self.looked_to = self.text, section, base
        start = self._after(_BLANK_LINES, base)
        if section is LexSection.EPILOGUE or start == len(text):
            node = self.node(Kind.CODE if start < len(text) else Kind.NOTHING, start, len(text))
        elif text.startswith("%%", start):
            self.section = LexSection.PROLOGUE if section is LexSection.DEFINITIONS else LexSection.EPILOGUE
            node = self.node(Kind.SEPARATOR, start, start + 2)
        elif marker := _MERGE_START.match(text, start):
            self.complain(*marker.span(), MergeMarker.LEFT_OVER)
            node = self._comment(*marker.span())
        else:
            node = self._in_definitions(start) if section is LexSection.DEFINITIONS else self._in_rules(start)
        self.offset = end = line_end(text, base + node.end)
        action = node.first(Kind.ACTION)
        effect = action and effect_of(text[base + action.start : base + action.end])
        problems = tuple(self.problems[:1])
        block = Block(text[base:end], self.reach, self.section, node, tuple(self.comments), problems, meaning=effect)
        if not ANY_INVISIBLE.search(block.text):
            return block
        found = invisibles_in(block.text, node, section is LexSection.DEFINITIONS, bool(problems))
        return block._replace(invisibles=tuple(found))

    def _after(self, pattern: re.Pattern[str], offset: int) -> int:
        found = pattern.match(self.text, offset)
        return found.end() if found else offset

    def _unclosed(self, start: int, opener: str, closer: str) -> int:
        """Reports the opener, and returns the offset at which reading can go on."""
        self.looked_to = len(self.text)
        self.complain(start, start + len(opener), Unclosed(opener, closer))
        is_header = self.section is LexSection.DEFINITIONS and opener != "/*"
        following = (_NEXT_DIRECTIVE if is_header else _NEXT_RULE).search(self.text, start)
        return len(self.text[start : following.start() if following else None].rstrip()) + start

    def _closed(self, start: int, closer: str) -> int:
        return self.end_of(closer, start + 2) or self._unclosed(start, self.text[start : start + 2], closer)

    def _comment(self, start: int, end: int) -> Node:
        self.comments.append(self.node(Kind.COMMENT, start, end))
        return self.comments[-1]

    def _code_block(self, start: int) -> Node:
        """Reads a `%{` block. Only a `%}` at the start of a line ends it."""
        closer = (self.end_of("\n%}", start) or self.end_of("\r%}", start)) and _CODE_END.search(self.text, start)
        return self.node(Kind.CODE, start, closer.end() if closer else self._unclosed(start, "%{", "%}"), "%{")

    def _indented_code(self, start: int) -> Node:
        first, end = self._after(_BLANKS, start), line_end(self.text, start)
        if self.text.startswith(("/*", "//"), first):
            closed = self.text.find("*/", first, end)
            self._comment(first, closed + 2 if closed > 0 else end)
        return self.node(Kind.CODE, first, end)

    def _in_definitions(self, start: int) -> Node:
        text, end = self.text, line_end(self.text, start)
        line = text[start:end].rstrip(" \t")
        if line[0] in " \t":
            return self._indented_code(start)
        if line.startswith("/*"):
            closed = self._closed(start, "*/")
            if (rest := self._after(_BLANKS, closed)) < (end := line_end(text, closed)):
                self.complain(rest, end, "Nothing may follow a comment on its line, unless the line is indented.")
            return self._comment(start, closed)
        if line.startswith("%{"):
            return self._code_block(start)
        if re.match(r"#[ \t]*line\b", line):
            return self._comment(start, end)
        if line[0] == "%":
            return self._declaration(start, line)
        found = _DEFINITION.match(line)
        if not found:
            advice = "Code goes between `%{` and `%}`, and rules after `%%`."
            message = f"This is neither a definition nor a directive.\n{advice}"
            self.complain(start, end, _LINE_COMMENT if line.startswith("//") else message)
            return self.node(Kind.ERROR, start, end)
        head = self.node(Kind.HEAD, start, start + found.end(1), found[1])
        if not found[2]:
            self.complain(start, end, f"A pattern must follow the name {code(head.name)}.")
        tokens = pattern_tokens(line, found.start(2), self.base - start, spaced=True)
        pattern = self._pattern(start + found.start(2), start + len(line), tokens)
        return spanning(Kind.TOKEN_RULE, [head, pattern], head.name)

    def _declaration(self, start: int, line: str) -> Node:
        word, name = _directive(line)
        tokens = [self.node(Kind.KEYWORD, start, start + len(word), name)]
        if name == "%top":
            return spanning(Kind.DECLARATION, tokens + self._top_code(start, line), name)
        if name not in DIRECTIVES and not re.fullmatch(r"%[aceknopr]\d*", name):
            cause = unknown_name(name, DIRECTIVES, f"{code(word)} is not a directive.")
            self.complain(start, start + max(len(word), min(len(line), 2)), cause)
        if name not in ("%option", "%s", "%x"):
            return spanning(Kind.DECLARATION, tokens, name)
        arguments = arguments_in(line, len(word))
        faults = faults_of_options(line, arguments) if name == "%option" else faults_of_conditions(word, arguments)
        self.problems += [shifted(fault, start - self.base) for fault in faults]
        for token in arguments:
            span = (start + token.start, start + token.end)
            if token.kind is Kind.COMMENT:
                self._comment(*span)
            elif token.kind is not Kind.ERROR:
                is_condition = name != "%option" and token.kind is Kind.WORD
                tokens.append(self.node(Kind.CONDITION if is_condition else token.kind, *span, token.name))
        return spanning(Kind.DECLARATION, tokens, name)

    def _top_code(self, start: int, line: str) -> list[Node]:
        if not re.fullmatch(r"%top[ \t]*\{", line, re.I):
            self.complain(start, start + len(line), "Write `%top{` on a line of its own, and the code below it.")
        self.looked_to = brace = self._after(_SPACE, start + len("%top"))
        return [self._top(brace)] if self.text.startswith("{", brace) else []

    def _top(self, start: int) -> Node:
        depth = 0
        for delimiter in re.compile(r"[{}]|[\r\n]%(?:%|top)").finditer(self.text, start):
            depth += {"{": 1, "}": -1}.get(delimiter[0], 0)
            if not depth:
                return self.node(Kind.CODE, start, delimiter.end())
            if len(delimiter[0]) > 1:
                break
        return self.node(Kind.CODE, start, self._unclosed(start, "{", "}"))

    def _in_rules(self, start: int) -> Node:
        text, first = self.text, self._after(_BLANKS, start)
        if self.section is LexSection.PROLOGUE and (first > start or text.startswith("%{", start)):
            return self._indented_code(start) if first > start else self._code_block(start)
        if self.section is LexSection.PROLOGUE and text.startswith("%}", start):
            return self.node(Kind.CODE, start, start + 2)
        self.section = LexSection.RULES
        if text.startswith("//", first):
            self.complain(first, line_end(text, first), _LINE_COMMENT)
            return self._comment(first, line_end(text, first))
        if text.startswith("%{", first):
            return self.node(Kind.CODE, first, self._closed(first, "%}"), "%{")
        if text.startswith("/*", first):
            if first == start:
                self.complain(first, first + 2, "Among the rules a comment must be indented, or it is a pattern.")
            self._comment(first, self._closed(first, "*/"))
            return self.node(Kind.CODE, first, self._action_end(first))
        if text[first] == "}" or (text[first] == "{" and text[first + 1 : first + 2].isspace()):
            return self._scope([self.node(Kind.OPERATOR, first, first + 1, text[first])])
        return self._rule(first)

    def _scope(self, tokens: list[Node]) -> Node:
        rest = self._after(_BLANKS, self.base + tokens[-1].end)
        if self.text.startswith("/*", rest):
            tokens.append(self._comment(rest, self._closed(rest, "*/")))
        return spanning(Kind.SCOPE, tokens, next(token.name for token in tokens if token.name in "{}" and token.name))

    def _rule(self, start: int) -> Node:
        text, tokens = self.text, []
        if prefix := _CONDITIONS.match(text, start):
            for found in re.compile(rf"({NAME}|\*)|[<>,]").finditer(text, *prefix.span()):
                tokens.append(self.node(Kind.CONDITION if found[1] else Kind.OPERATOR, *found.span(), found[0]))
            start = prefix.end()
            if blank := _BLANK_IN_LINE.search(text, *prefix.span()):
                self.complain(*blank.span(), "A list of start conditions cannot have blanks.", Code.BAD_DECLARATION)
            if blank := _BLANK_IN_LINE.match(text, start):
                self._blank_after_conditions(*blank.span())
            brace = _SCOPE_START.match(text, start)
            self.looked_to = max(self.looked_to, self._after(_SPACE, start) + 2)
            if brace:
                return self._scope([*tokens, self.node(Kind.OPERATOR, brace.end() - 1, brace.end(), "{")])
            start = self._after(re.compile(r"[ \t]*+(?:\r\n?|\n)(?![\r\n]*%%)[ \t\r\n]*+|[ \t]*+"), start)
        elif text[start] == "<" and not text.startswith("<<EOF>>", start):
            self.looked_to = len(text)
            self.complain(start, start + 1, 'Start conditions are written `<A,B>`. For the sign itself, write `"<"`.')
        pattern_nodes = pattern_tokens(text, start, self.base)
        end = self.base + pattern_nodes[-1].end if pattern_nodes else start
        if any(token.name[:2] == "(?" for token in pattern_nodes):
            self.looked_to = len(text)
        if not pattern_nodes:
            self.complain(start - 1, start, "A pattern must follow the start conditions.")
        tokens.append(self._pattern(start, end, pattern_nodes))
        return spanning(Kind.TOKEN_RULE, tokens + self._action(self._after(_BLANKS, end)))

    def _pattern(self, start: int, end: int, tokens: list[Node]) -> Node:
        """The node's name is the pattern's text, with a lone carriage return spelled as an escape."""
        spelled = self.text[start:end]
        if "\v" in spelled:
            spelled = re.sub(r"\r(?!\n)", r"\\r", self.original[start:end])
        return Node(Kind.PATTERN, start - self.base, end - self.base, spelled, tuple(tokens))

    def _blank_after_conditions(self, start: int, end: int) -> None:
        """After `<A> `, flex takes the line for code and gives `<A>` to the next rule. No next rule is an error."""
        if self.text.startswith("/*", end):
            return
        self.looked_to = len(self.text)
        message = "After this blank, flex takes the rest for code and not for a rule. Remove the blank."
        if _NO_PATTERN_NEXT.match(self.text, self.actions.end(end) or len(self.text)):
            self.complain(start, end, message, Code.BAD_DECLARATION)
        else:
            self.problems.append(doubt(message, Span(start - self.base, end - self.base)))

    def _action(self, start: int) -> list[Node]:
        text = self.text
        if text.startswith("|", start):
            if comment := re.compile(r"/\*.*?\*/|//.*").search(text, start, line_end(text, start)):
                self._comment(*comment.span())
            return [self.node(Kind.BAR, start, start + 1, "|")]
        end = self._closed(start, "%}") if text.startswith("%{", start) else self._action_end(start)
        own = text[start:end].rstrip()
        if not own.startswith("%{") and (quote := open_quote_in(own)) is not None:
            where = "flex sees it even in a `//` comment" if "//" in own[:quote] else "Close it"
            cause = unclosed_on_line(own[quote], f"This `{own[quote]}` is not closed on its line. {where}.")
            self.complain(start + quote, start + quote + 1, cause)
        if comment := re.search(r"/\* *gramlens:[^\r\n]*?\*/|// *gramlens:[^\r\n]*", own):
            self._comment(start + comment.start(), start + comment.end())
        return [self.node(Kind.ACTION, start, start + len(own))] if own else []

    def _action_end(self, start: int) -> int:
        end = self.actions.end(start)
        if end is None:
            opener = re.compile(r"\{|/\*").search(self.text, start)
            assert opener
            return self._unclosed(opener.start(), opener[0], "}" if opener[0] == "{" else "*/")
        return end


def _directive(line: str) -> tuple[str, str]:
    """The directive as it is written, and as flex understands it. Of some directives, flex looks only at the start."""
    word = re.split(r"[^-%\w]", line, maxsplit=1, flags=re.A)[0]
    name = word.lower()
    if name.startswith("%option") and without_no(name.removeprefix("%option")) in SWITCHES:
        return word[: len("%option")], "%option"
    by_their_start = ("%s", "%x", "%array", "%pointer")
    return word, next(filter(name.startswith, by_their_start), name)
