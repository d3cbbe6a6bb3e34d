"""Puts a Lark file and its imports together into one grammar with its scanner."""

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.entries import roots_of
from grammar_core.dialects.imports import ImportLoader
from grammar_core.dialects.lark.blocks import read
from grammar_core.dialects.lark.bodies import TemplateUse, is_terminal
from grammar_core.dialects.lark.conventions import CONVENTIONS
from grammar_core.dialects.lark.modules import Definition, Module, renamed
from grammar_core.dialects.lark.references import check_mixed_case, check_templates
from grammar_core.dialects.lark.terminals import Terminals
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import END, Grammar, Rule, Token, symbols_in
from grammar_core.model.method import Method
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.diagnostics import problems_of
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

_START = "start"
_LONGEST_CALL = 2000


def lower(tree: Tree, context: ReadContext) -> Source:
    loader = ImportLoader(context, read)
    module = Module(tree, loader, (loader.own_path,), {})
    plain = [
        (name, definition)
        for name, definitions in module.definitions.items()
        for definition in definitions
        if definition.meaning and not is_terminal(name) and not definition.meaning.parameters
    ]
    plain.sort(key=lambda entry: (entry[1].imported, entry[1].block))
    rules = [(_rule(name, definition), definition) for name, definition in plain]
    own = sum(1 for _, definition in plain if not definition.imported)
    unfit = _instantiate(module, rules, context)
    terminals = Terminals(module, rules)
    unfit += check_templates(module, check_mixed_case(module))
    firsts = {name: definitions[0] for name, definitions in module.definitions.items()}
    opaque = [name for name, first in firsts.items() if not is_terminal(name) and not first.meaning]
    uses = ((rule.name, (name for _, name in symbols_in(rule.alternatives))) for rule, _ in rules)
    grammar = Grammar(
        rules=tuple(rule for rule, _ in rules),
        tokens=(Token(END), *terminals.tokens, *map(Token, [*opaque, *unfit])),
        starts=(_START,) if any(name == _START for name, _ in plain) else (*roots_of(uses),),
        aliases=terminals.aliases,
        mentioned=terminals.mentioned,
        advised=(Method.LALR,),
        conventions=CONVENTIONS,
        lexer=terminals.spec,
    )
    declared = {Declared(Declares.SYMBOL, name): (first.block, first.node) for name, first in firsts.items()}
    return Source(
        tree,
        grammar,
        [definition.block for _, definition in rules],
        _without_echoes(tree) + module.problems,
        declared,
        token_sites=terminals.sites,
        effects=terminals.effects,
        own_rules=own,
        imports=module.files,
        meaning=module,
    )


def _without_echoes(tree: Tree) -> list[Diagnostic]:
    """Stray lines just after a broken statement are the rest of it."""

    def is_echo(index: int) -> bool:
        block = tree.blocks[index]
        is_stray = block.node.kind is not Kind.DECLARATION and not block.node.first(Kind.ARROW)
        return is_stray and index > 0 and bool(tree.blocks[index - 1].problems)

    return [problem for problem in problems_of(tree) if not is_echo(tree.index_at(problem.place.start))]


def _rule(name: str, definition: Definition, arguments: dict[str, str] | None = None) -> Rule:
    assert definition.meaning
    alternatives = definition.meaning.alternatives
    if arguments:
        alternatives = renamed(alternatives, lambda symbol: arguments.get(symbol, symbol))
    return Rule(name, alternatives, definition.meaning.priority, name.template if isinstance(name, TemplateUse) else "")


def _instantiate(module: Module, rules: list[tuple[Rule, Definition]], context: ReadContext) -> list[str]:
    """Adds a rule for each different use of a template, named by that use. Returns the uses that fit no template."""
    done: set[str] = set()
    unfit: list[str] = []
    for rule, user in rules:
        for used in dict.fromkeys(name for _, name in symbols_in(rule.alternatives) if isinstance(name, TemplateUse)):
            if used in done:
                continue
            done.add(used)
            found = [definition for definition in module.definitions.get(used.template, ()) if definition.meaning]
            names = found[0].meaning.parameters if found and found[0].meaning else ()
            is_endless = len(used) > _LONGEST_CALL or len(done) > context.limits.expansion
            if is_endless and not any(problem.code == Code.LIMIT_REACHED for problem in module.problems):
                refusal = LimitExceeded("The templates are written out without end", "expansion")
                module.complain(user.block, user.node, f"{refusal}.", Code.LIMIT_REACHED, Severity.WARNING)
            fitting = [template for template in found if template.meaning and template.meaning.parameters == names]
            is_argument = used.template not in module.tree.blocks[user.block].text
            if fitting and not names and is_argument and not user.imported:
                module.complain(user.block, user.node, f"{code(used.template)} is no template.", Code.BAD_REFERENCE)
            if is_endless or len(names) != len(used.arguments):
                unfit.append(used)
            else:
                arguments = dict(zip(names, used.arguments, strict=True))
                rules += [(_rule(used, template, arguments), template) for template in fitting]
    return unfit
