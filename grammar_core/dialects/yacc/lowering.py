"""Puts the blocks of a Yacc file together into one grammar."""

from functools import lru_cache
from itertools import chain

from grammar_core.base.edits import Span
from grammar_core.base.lazy import Keyed
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.yacc.blocks import Implied
from grammar_core.dialects.yacc.conventions import CONVENTIONS
from grammar_core.dialects.yacc.declarations import ERROR, Declarations
from grammar_core.dialects.yacc.other_tools import note_on_other_tool
from grammar_core.model.findings import Code, Severity
from grammar_core.model.grammar import Expectation, Grammar, Token
from grammar_core.model.method import Method
from grammar_core.syntax.diagnostics import TextDiagnostic, problems_of
from grammar_core.syntax.escapes import unescaped
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Block, Tree

_LR_TYPES = {"ielr": Method.IELR, "canonical-lr": Method.LR1}


@lru_cache(maxsize=4)
def _declarations(blocks: Keyed[list[tuple[int, Block]]]) -> Declarations:
    return Declarations(blocks.value)


def declarations_of(tree: Tree) -> Declarations:
    """Remembered by the identity of the blocks, which an edit elsewhere preserves."""
    kind = Kind.DECLARATION
    blocks = [entry for entry in enumerate(tree.blocks) if entry[1].node.kind is kind]
    return _declarations(Keyed(blocks, tuple((index, id(block)) for index, block in blocks)))


def lower(tree: Tree, context: ReadContext) -> Source:
    declared = declarations_of(tree)
    problems = problems_of(tree, declared.traits)
    if problems and (note := note_on_other_tool(tree.text, problems)):
        return Source(tree, Grammar(), [], [note])
    rule_blocks = [index for index, block in enumerate(tree.blocks) if block.rule]
    rules = tuple(block.rule for block in tree.blocks if block.rule)
    tokens, aliases = _tokens(tree, declared)
    generalised = "%glr-parser" in declared.directives or "%nondeterministic-parser" in declared.directives
    keep = declared.variables.get("lr.keep-unreachable-state", declared.variables.get("lr.keep-unreachable-states"))
    grammar = Grammar(
        rules=rules,
        tokens=tokens,
        starts=tuple(dict.fromkeys(declared.starts)) or tuple(rule.name for rule in rules[:1]),
        aliases=aliases,
        nonterminals=tuple(declared.nonterminals),
        error_token=ERROR,
        methods=(_LR_TYPES.get(declared.variables.get("lr.type", ""), Method.LALR),),
        conventions=CONVENTIONS,
        expected=Expectation(declared.number("%expect"), declared.number("%expect-rr")),
        generalised=generalised,
        default_precedence=declared.default_precedence,
        keep_unreachable_states=keep in ("", "true"),
    )
    prefixes = (declared.variables.get("api.token.prefix", ""), "make_", "YYSYMBOL_", "S_")
    source = Source(tree, grammar, rule_blocks, problems, declared.sites, declared.types, token_prefixes=prefixes)
    if not rules and not problems and tree.text.strip():
        end = len(tree.text.rstrip())
        message = "A grammar needs at least one rule, after a line with `%%`."
        problems.append(TextDiagnostic(Code.SYNTAX_ERROR, Severity.ERROR, message, Span(end - 1, end)))
    return source


def _tokens(tree: Tree, declared: Declarations) -> tuple[tuple[Token, ...], dict[str, str]]:
    """The declared tokens, then the literals and the `%prec` names that only rules mention."""
    tokens, aliases = dict(declared.tokens), dict(declared.aliases)
    implied = [block.meaning for block in tree.blocks if isinstance(block.meaning, Implied)]
    for name in chain(*(each.literals for each in implied), *(each.marked for each in implied)):
        if name not in tokens and name not in aliases:
            tokens[name] = Token(name)
    characters: dict[str, str] = {}
    for name in [name for name in tokens if name[0] == "'"]:
        first = characters.setdefault(unescaped(name), name)  # `'\n'` and `'\012'` are one token
        if first != name:
            aliases[name] = first
            duplicate = tokens.pop(name)
            tokens[first] = tokens[first]._replace(precedence=tokens[first].precedence or duplicate.precedence)
    return tuple(tokens.values()), aliases
