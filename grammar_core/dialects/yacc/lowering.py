"""Puts the blocks of a Yacc file together into one grammar."""

from grammar_core.base.derived import History, derived_for_last
from grammar_core.diagnostics.diagnostic import Diagnostic, problem_at
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.yacc.blocks import YaccReaderState
from grammar_core.dialects.yacc.conventions import CONVENTIONS
from grammar_core.dialects.yacc.declarations import Declarations
from grammar_core.dialects.yacc.directives import BISON, DECLARATIONS, IN_BYACC, MAYBE_BISON, NOT_IN_BISON
from grammar_core.dialects.yacc.echoes import without_echoes
from grammar_core.dialects.yacc.generators import Generator, GeneratorChoice
from grammar_core.dialects.yacc.rule_values import RuleMeaning
from grammar_core.dialects.yacc.symbols import ERROR
from grammar_core.dialects.yacc.yacc_file import YaccFile
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Expectation, Grammar, Token
from grammar_core.model.method import Method
from grammar_core.syntax.diagnostics import problems_of
from grammar_core.syntax.escapes import unescaped
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Block, Tree

_LR_TYPES = {"ielr": Method.IELR, "canonical-lr": Method.LR1}
_TRAITS = {Generator.BISON: frozenset([BISON, MAYBE_BISON]), None: frozenset([MAYBE_BISON])}
_HINTS_OF_BISON = DECLARATIONS.keys() - IN_BYACC - {*NOT_IN_BISON, "%define"}
"""The directives that suggest Bison. `%define` is not among them, since other Yaccs have `%define api.pure` too."""


@derived_for_last(4)
def _declarations(history: History, blocks: tuple[tuple[int, Block], ...]) -> Declarations:
    """Gives the same object for as long as edits leave the declarations alone."""
    return Declarations(blocks)


def lower(tree: Tree, context: ReadContext) -> Source:
    kind = Kind.DECLARATION
    declarations = [entry for entry in enumerate(tree.blocks) if entry[1].node.kind is kind]
    declared = _declarations(context.history, tuple(declarations))
    choice = _generator(tree, declared, context.generator)
    problems = problems_of(tree, _TRAITS.get(choice.generator, frozenset()))
    rule_blocks = [index for index, block in enumerate(tree.blocks) if block.rule]
    if not rule_blocks and tree.text.strip() and all(problem.severity is not Severity.ERROR for problem in problems):
        end = len(tree.text.rstrip())
        message = "A grammar needs at least one rule, after a line with `%%`."
        problems.append(problem_at(end - 1, end, message))
    errors = [problem for problem in problems if problem.severity is Severity.ERROR]
    shown = without_echoes(tree, problems)
    if errors and shown is problems:
        from grammar_core.dialects.yacc.foreign_files import note_on_other_tool  # late, to keep start-up quick

        if note := note_on_other_tool(tree, errors, context):
            return Source(tree, Grammar(), [], [note])
    # A misread block's error is hidden behind its cause. Its rule is emptied, or its names would still be checked.
    rules = tuple(
        block.rule._replace(alternatives=()) if shown is not problems and block.problems else block.rule
        for block in tree.blocks
        if block.rule
    )
    tokens, aliases = _tokens(declared, _implied_tokens(tree.blocks))
    grammar = Grammar(
        rules=rules,
        tokens=tokens,
        starts=tuple(dict.fromkeys(declared.starts)) or tuple(rule.name for rule in rules[:1]),
        aliases=aliases,
        nonterminals=(*declared.symbols.nonterminals, *_names_in_doubt(tree, errors)),
        error_token=ERROR,
        methods=(_LR_TYPES.get(declared.variables.get("lr.type", ""), Method.LALR),),
        conventions=CONVENTIONS,
        expected=Expectation(declared.number("%expect"), declared.number("%expect-rr")),
        generalised=declared.is_generalised,
        default_precedence=declared.default_precedence,
        keep_unreachable_states=declared.variables.get("lr.keep-unreachable-state") in ("", "true"),
    )
    prefixes = (declared.variables.get("api.token.prefix", ""), "make_", "YYSYMBOL_", "S_")
    file, types = YaccFile(tree, declared, grammar, choice, problems, context.file_name), declared.symbols.types
    return Source(tree, grammar, rule_blocks, shown, declared.sites, types, token_prefixes=prefixes, meaning=file)


def _names_in_doubt(tree: Tree, errors: list[Diagnostic]) -> list[str]:
    """The names in a declaration that could not be read. They may be meant as declared, so no use is reported."""
    nodes = [tree.block_at(error.place.start).node for error in errors if error.code == Code.SYNTAX_ERROR]
    return [word.name for node in nodes if node.kind is Kind.DECLARATION for word in node.all(Kind.WORD)]


def _generator(tree: Tree, declared: Declarations, setting: str) -> GeneratorChoice:
    if setting:
        return GeneratorChoice(Generator(setting), is_set=True)
    if isinstance(tree.first_state, YaccReaderState) and tree.first_state.go:
        return GeneratorChoice(Generator.GOYACC)
    if declared.needs_bison or not _HINTS_OF_BISON.isdisjoint(declared.directives):
        return GeneratorChoice(Generator.BISON)
    uses = declared.uses("%token", "%left")
    spellings = {tree.blocks[index].text[node.start : node.start + 2] for index, node in uses}
    is_ancient = "%ident" in declared.directives or not spellings.isdisjoint(("\\t", "\\l", "%0", "%<"))
    return GeneratorChoice(Generator.BYACC if is_ancient else None)


def _implied_tokens(blocks: list[Block]) -> tuple[str, ...]:
    """The literals and the `%prec` names in the rules, which are tokens without a declaration."""
    literals: list[str] = []
    marked: list[str] = []
    for block in blocks:
        if isinstance(meaning := block.meaning, RuleMeaning):
            literals += meaning.literals
            marked += meaning.marked
    return (*literals, *marked)


@derived_for_last(4)
def _tokens(declared: Declarations, implied: tuple[str, ...]) -> tuple[tuple[Token, ...], dict[str, str]]:
    """The declared tokens, then those that only rules mention; and their aliases."""
    tokens, aliases = dict(declared.symbols.tokens), dict(declared.symbols.aliases)
    for name in implied:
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
