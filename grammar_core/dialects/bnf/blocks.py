"""Cuts a BNF file into blocks: a rule, a `%left` line or a title."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from grammar_core.base.budget import Limits
from grammar_core.base.lines import LINE_END, line_end
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import problem_at
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.notation import Notation, sniff
from grammar_core.dialects.bnf.rules import BnfRuleReader
from grammar_core.dialects.bnf.tokens import BnfTokenizer
from grammar_core.dialects.dialect import ReadContext
from grammar_core.model.grammar import symbols_in
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.tree import Block, Tree, read_tree, room_for_blocks

DIRECTIVES = {
    "%left": "Declares tokens that group to the left. Later lines bind tighter.",
    "%right": "Declares tokens that group to the right. Later lines bind tighter.",
    "%nonassoc": "Declares tokens that cannot be chained. Later lines bind tighter.",
    "%precedence": "Gives tokens a precedence and no associativity. Later lines bind tighter.",
    "%start": "Names the start symbol, instead of the first rule.",
    "%token": "Declares terminals.",
}
_DIRECTIVE = re.compile(r"%%|%(?!prec\b|empty\b)[a-z]{2,}")
_PREC = re.compile(r"%prec\b")
_ARROW = re.compile(lexicon.STRONG_ARROW)
_NUMBER_OF_ALTERNATIVE = re.compile(rf"(?:{lexicon.RULE_NUMBER})(?=[ \t]*(?:[{lexicon.BARS}]|{lexicon.STRONG_ARROW}))")
_WHOLE_NAME = re.compile(rf"{lexicon.WORD}[{lexicon.PRIMES}]*+")


class BnfReaderState(NamedTuple):
    notation: Notation
    limits: Limits
    title: int = 0


def read_plain(text: str, original: str, context: ReadContext, previous: Tree | None) -> Tree:
    """`text` may be a transcript of `original`, and may lack comments that `original` has."""
    notation, title = sniff(text, original, is_specification(context), room_for_blocks(text, context.limits))
    state = BnfReaderState(notation, context.limits, title)
    return read_tree(text, state, _BnfBlockReader(text, notation).block, previous, context.limits)


def is_specification(context: ReadContext) -> bool:
    return context.file_name.lower().endswith(".ebnf")


def notation_of(tree: Tree) -> Notation:
    assert isinstance(tree.first_state, BnfReaderState)
    return tree.first_state.notation


class _BnfBlockReader:
    def __init__(self, text: str, notation: Notation) -> None:
        self.text = text
        self.notation = notation
        self.tokenizer = BnfTokenizer(text, notation)

    def block(self, start: int, state: Hashable) -> Block:
        assert isinstance(state, BnfReaderState)
        if state.title:
            title = Node(Kind.COMMENT, 0, state.title)
            return Block(self.text[start : start + state.title], state.title, state._replace(title=0), title, (title,))
        tokenizer = self.tokenizer
        tokenizer.begin(start)
        indent = tokenizer.skip_layout() or 0
        rule = None
        if tokenizer.at_end:
            node = tokenizer.node(Kind.NOTHING, tokenizer.offset, tokenizer.offset)
        elif keyword := tokenizer.take(_DIRECTIVE, Kind.KEYWORD):
            node = self._declaration(keyword)
        elif head := tokenizer.head():
            reader = BnfRuleReader(self.notation, state.limits, tokenizer.problems)
            node, rule = reader.read(self._rule_tokens(head, indent))
        elif lexicon.SENTENCE.match(self.text, tokenizer.offset):
            node = self._prose()
        else:
            node = self._stray()
        uses = dict.fromkeys(name for _, name in symbols_in(rule.alternatives)) if rule else {}
        return tokenizer.block(node, state, rule, uses)

    def _declaration(self, keyword: Node) -> Node:
        tokens = [keyword]
        while self.tokenizer.skip_layout() is None and not self.tokenizer.at_end:
            token = self._declared_symbol()
            is_punctuation = token.name == "," or token.name == self.notation.terminator
            tokens.append(token._replace(kind=Kind.OPERATOR if is_punctuation and len(tokens) > 1 else Kind.SYMBOL))
        if keyword.name not in (*DIRECTIVES, "%%"):
            cause = unknown_name(keyword.name, DIRECTIVES, f"{code(keyword.name)} is not a directive.")
            self.tokenizer.problems.append(problem_at(keyword.start, keyword.end, cause))
        return spanning(Kind.DECLARATION, tokens, keyword.name)

    def _declared_symbol(self) -> Node:
        """Reads a declared name. Spaces separate these names even where rules are written letter by letter."""
        whole = self.notation.letters and self.tokenizer.take(_WHOLE_NAME, Kind.SYMBOL)
        return whole._replace(name=lexicon.plain_name(whole.name)) if whole else self.tokenizer.next(None)

    def _prose(self) -> Node:
        """Reads a line of prose as a comment. A doubt tells the author that the line is not read."""
        tokenizer = self.tokenizer
        start, tokenizer.offset = tokenizer.offset, line_end(self.text, tokenizer.offset)
        tokenizer.comments.append(tokenizer.node(Kind.COMMENT, start, tokenizer.offset))
        return tokenizer.comments[-1]

    def _stray(self) -> Node:
        """Reads the lines that are not a rule, up to the next rule."""
        tokenizer = self.tokenizer
        start = tokenizer.offset
        end = tokenizer.offset = line_end(self.text, start)
        arrow = _ARROW.search(self.text, start, end)
        if arrow and (left := self.text[start : arrow.start()].strip()):
            reason = f"{code(left, 30)} is not one name, which a context-free rule has before {code(arrow[0])}"
            tokenizer.complain(start, end, f"This is not a rule: {reason}.")
        else:
            tokenizer.complain(start, end, f"This is not a rule. A rule looks like `A {self.notation.arrow} x B | y`.")
        while tokenizer.skip_layout() is not None:
            if tokenizer.at_end or tokenizer.head() or self._at_directive():
                break
            end = tokenizer.offset = line_end(self.text, tokenizer.offset)
        return tokenizer.node(Kind.ERROR, start, end)

    def _at_directive(self) -> bool:
        return bool(_DIRECTIVE.match(self.text, self.tokenizer.offset))

    def _rule_tokens(self, head: re.Match[str], own_indent: int) -> list[Node]:
        tokenizer = self.tokenizer
        tokens = [
            tokenizer.node(Kind.HEAD, *head.span("name"), lexicon.plain_name(head["name"])),
            tokenizer.node(Kind.ARROW, *head.span("arrow"), head["arrow"]),
        ]
        tokenizer.offset = head.end()
        while True:
            indent = tokenizer.skip_layout()
            if tokenizer.at_end or self._rule_ends(tokens, None if indent is None else indent > own_indent):
                return self._terminated(tokens, indent)
            if indent is not None and (bar := self._bar_of_line(tokens[-1])):
                tokens.append(bar)
            elif tokens[-1].kind is Kind.KEYWORD:
                tokens.append(self._declared_symbol())
            else:
                tokens.append(tokenizer.take(_PREC, Kind.KEYWORD) or tokenizer.next(tokens[-1]))

    def _rule_ends(self, tokens: list[Node], indented: bool | None) -> bool:
        """`indented` is None within a line; at its start, whether the line is further in than the rule's head."""
        notation, last = self.notation, tokens[-1]
        after_separator = last.name in (";", ",", notation.terminator) and len(tokens) > 2
        if indented is None:
            is_run_on = notation.operators and notation.arrow == "::=" and last.kind is not Kind.ARROW
            may_start = after_separator or is_run_on or self._in_next_column(last)
            head = self.tokenizer.head() if may_start else None
            if head and not after_separator and LINE_END.search(head[0]):
                return False  # the next line repeats the arrow, for another alternative
            return bool(head and head["arrow"] == notation.arrow and (not head["weak"] or notation.terminator))
        if self._at_directive():
            return True
        open_ended = last.kind in (Kind.BAR, Kind.ARROW)
        if head := self.tokenizer.head():
            continues = indented and (open_ended or head["arrow"] != notation.arrow)
            return not (head["weak"] and continues and not notation.operators)
        if not (indented or open_ended) and self._at_paragraph(last):
            return True
        if notation.terminator:
            return last.name == notation.terminator
        opens_alternative = self.text[self.tokenizer.offset] in lexicon.BARS + "→⟶-:0123456789(["
        return not (indented or open_ended or opens_alternative or notation.operators)

    def _at_paragraph(self, last: Node) -> bool:
        """Whether prose starts here. Where bare words can be terminals, it joins the rule above, with a doubt."""
        notation, tokenizer = self.notation, self.tokenizer
        if not notation.operators or notation.angled or notation.declared:
            return False
        is_apart = len(LINE_END.findall(self.text, tokenizer.base + last.end, tokenizer.offset)) > 1
        return is_apart and bool(lexicon.SENTENCE.match(self.text, tokenizer.offset))

    def _in_next_column(self, last: Node) -> bool:
        """Whether a gap starts a second column of rules. After an arrow, a few spaces only line up the bodies."""
        if not self.notation.is_textbook or last.kind is Kind.BAR:
            return False
        gap = self.text[self.tokenizer.base + last.end : self.tokenizer.offset]
        return gap.isspace() and len(gap.expandtabs(3)) >= (6 if last.kind is Kind.ARROW else 3)

    def _terminated(self, tokens: list[Node], next_indent: int | None) -> list[Node]:
        last = tokens[-1]
        separates_rules = next_indent is None and not self.tokenizer.at_end and last.name in (";", ",")
        ends = last.name == self.notation.terminator or (self.notation.operators and last.name == ";")
        if last.kind in (Kind.SYMBOL, Kind.OPERATOR) and (ends or separates_rules):
            tokens[-1] = last._replace(kind=Kind.TERMINATOR)
        return tokens

    def _bar_of_line(self, last: Node) -> Node | None:
        """Reads a line's bar. The line may have a number, and an arrow or nothing at all in place of the bar."""
        tokenizer = self.tokenizer
        if self.notation.numbered and tokenizer.take(_NUMBER_OF_ALTERNATIVE, Kind.NUMBER):
            tokenizer.skip_layout()
        if self.notation.line_per_alternative and last.kind is not Kind.ARROW:
            return tokenizer.node(Kind.BAR, tokenizer.offset, tokenizer.offset)
        return tokenizer.take(_ARROW, Kind.BAR)
