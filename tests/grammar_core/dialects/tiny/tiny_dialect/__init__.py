"""A whole dialect. A rule is one line, `name = a b | c`, and a name that has no rule is a token."""

import re

from grammar_core.dialects.dialect import Dialect
from grammar_core.editing.editor_support import EditorSupport
from grammar_core.editing.writer import Writer
from grammar_core.model.codes import Code
from grammar_core.model.grammar import END, Grammar, Rule, Token, symbols_in
from grammar_core.model.method import Method
from grammar_core.syntax.diagnostics import problems_of
from grammar_core.syntax.ebnf import Broken, EbnfReader
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Block, read_tree

_LINE = re.compile(r"\s*.*")
_TOKEN = re.compile(r"(?P<SYMBOL>\w+)|(?P<ARROW>=)|(?P<BAR>\|)|(?P<OPERATOR>\S)")


def read(text, context, previous):
    return read_tree(
        text, None, lambda offset, _: _block(_LINE.match(text, offset)[0], context), previous, context.limits
    )


def _block(line, context):
    reach = len(line) + 1  # the reader saw the end of the line
    tokens = [Node(Kind[each.lastgroup], *each.span(), each[0]) for each in _TOKEN.finditer(line)]
    if not tokens:
        return Block(line, reach, None, Node(Kind.NOTHING, len(line), len(line)))
    try:
        if [each.kind for each in tokens[:2]] != [Kind.SYMBOL, Kind.ARROW]:
            raise Broken(tokens[0], "A rule starts with a name and `=`.")
        head, arrow, *body = tokens
        nodes, alternatives = EbnfReader(context.limits).body(arrow, body)
    except Broken as broken:
        return Block(line, reach, None, spanning(Kind.ERROR, tokens), problems=(broken.problem,))
    node = spanning(Kind.RULE, [head._replace(kind=Kind.HEAD), arrow, *nodes], head.name)
    uses = tuple(dict.fromkeys(name for _, name in symbols_in(alternatives)))
    return Block(line, reach, None, node, rule=Rule(head.name, alternatives), uses=uses)


def lower(tree, context):
    blocks = [index for index, block in enumerate(tree.blocks) if block.rule]
    rules = tuple(tree.blocks[index].rule for index in blocks)
    heads = [rule.name for rule in rules]
    names = dict.fromkeys(name for block in tree.blocks for name in block.uses if name not in heads)
    grammar = Grammar(rules, tuple(map(Token, (END, *names))), tuple(heads[:1]), methods=(Method.LL1,))
    return Source(tree, grammar, blocks, problems_of(tree))


class TinyWriter(Writer):
    def comment(self, text):
        return f"# {text}"


DIALECT = Dialect("tiny", read, lower, TinyWriter, EditorSupport, declined_checks=(Code.UNREACHABLE_RULE,))
