"""One input through gramlens and through Lark itself, each reduced to the same form."""

from lark import Lark, Token, UnexpectedInput
from lark.indenter import DedentError

from grammar_core.model.method import Method
from grammar_core.project.document import Document
from grammar_core.project.running import run_text
from grammar_core.project.settings import Settings


def document_of(grammar, parser="earley", resolver=None, **settings):
    methods = (Method.LALR,) if parser == "lalr" else ()
    return Document(grammar, "g.lark", Settings(method=methods, **settings), None, resolver)


def ours(document, text):
    """The shaped tree and the tokens; or, of a rejected text, None."""
    outcome = run_text(document, text, scan=True)
    if not outcome.accepted:
        return None
    leaves = [(node.text, node.start) for _, node in outcome.trees[0].walk() if node.children is None and node.text]
    return _our_shape(outcome.shaped()), leaves


def _our_shape(node):
    if node.children is None:
        return None if node.symbol == "None" else node.text
    return [node.symbol, *map(_our_shape, node.children)]


class RealLark:
    def __init__(self, grammar, **options):
        self.shaping = Lark(grammar, **options)
        self.keeping = Lark(grammar, **options)
        # The option `keep_all_tokens` can change which productions there are, so only the nodes are made differently.
        self.keeping.parser.parser_conf.callbacks.update(dict.fromkeys(self.keeping.rules, list))

    def run(self, text):
        try:
            tree = self.shaping.parse(text)
        except (UnexpectedInput, DedentError):
            return None
        return _shape(tree), [(str(each), each.start_pos) for each in _tokens(self.keeping.parse(text))]


def _shape(node):
    if node is None or isinstance(node, Token):
        return node if node is None else str(node)
    return [str(node.data), *map(_shape, node.children)]


def _tokens(node):
    if isinstance(node, Token):
        return [] if node.type in ("_INDENT", "_DEDENT") else [node]
    return [token for child in node for token in _tokens(child)]
