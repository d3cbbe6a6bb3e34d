"""What to say of the thing under the cursor, in Markdown."""

from typing import NamedTuple

from gramlens.views.pattern_hover import on_pattern
from gramlens.views.plain import code_block, code_span
from gramlens.views.token_sets import summarised
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits
from grammar_core.base.edits import Span
from grammar_core.model.grammar import show
from grammar_core.model.sites import InRule
from grammar_core.navigation.names import name_at
from grammar_core.project.document import Document
from grammar_core.syntax.cursor import decision_at, nodes_at, site_at, token_rule_at
from grammar_core.syntax.names import Space
from grammar_core.syntax.nodes import Kind, Placed

_CODE = (Kind.ACTION, Kind.MID_RULE, Kind.CODE)
_MOST_ALTERNATIVES = 6
"""More would push FIRST and FOLLOW out of a hover of the usual height."""


class Hover(NamedTuple):
    span: Span
    sections: list[str]
    ranked: tuple[str, ...] = ()
    """The tokens whose precedence is under the cursor. Only an LR table can tell what they settle."""
    marked: InRule | None = None
    """The alternative, if the precedence is its `%prec`."""
    decision: InRule | None = None
    """The group or the rule under the cursor, in a file whose tool looks ahead as far as it must."""


def hover_at(document: Document, offset: int) -> Hover | None:
    around = nodes_at(document.source, offset)
    if not around:
        return None
    inner, site = around[-1], site_at(document.source, offset)
    sections = []
    if use := _value_at(document, inner, offset):
        return use
    in_code = any(outer.node.kind in _CODE for outer in around)
    if in_code and (token := _token_in_code(document, offset)):
        return token
    if inner.node.kind is Kind.NAME:
        inner = around[-2]
    is_keyword = inner.node.kind in (Kind.KEYWORD, Kind.WORD, Kind.EMPTY)
    if is_keyword and (help_ := document.editor_support.help.get(inner.node.name)):
        sections.append(f"{code_span(inner.node.name)}: {help_}")
    if inner.node.kind in (Kind.SYMBOL, Kind.HEAD) and document.grammar.rules:
        sections += _on_symbol(document, inner.node.name)
    is_said_of_rule = any(outer.node.kind is Kind.MODIFIER for outer in around) and inner.node.kind is not Kind.SYMBOL
    if document.grammar.lexer and not in_code and not is_said_of_rule:
        named = document.analysis.patterns.numbers.get(inner.node.name) if inner.node.kind is Kind.SYMBOL else None
        number = token_rule_at(document.source, offset) if named is None else named
        sections += [] if number is None else [on_pattern(document.analysis, number)]
    if site and (site := _alternative_meant(site, around)).path and not in_code:
        sections += _on_alternative(document.analysis.sets, site)
    keywords = document.editor_support.precedence_keywords
    ranking = next((outer.node for outer in around if outer.node.name in keywords and outer.node.children), None)
    ranked = [inner.node] if inner.node.kind is Kind.SYMBOL else ranking.all(Kind.SYMBOL) if ranking else []
    span = inner.name_span if inner.node.kind in (Kind.SYMBOL, Kind.HEAD) else inner.span
    if ranking:
        return Hover(span, sections, tuple(node.name for node in ranked), site)
    looks_ahead = document.reporter.has_decisions and document.grammar.conventions.allows_direct_left_recursion
    decision = decision_at(document.source, offset) if looks_ahead and not in_code else None
    return Hover(span, sections, decision=decision) if sections or decision else None


def _value_at(document: Document, inner: Placed, offset: int) -> Hover | None:
    tree, base = document.source.tree, inner.base
    block = tree.blocks[tree.index_at(base)]
    for use in document.editor_support.values(block) if inner.node.kind in _CODE else ():
        if use.span.start <= offset - base <= use.span.end and not block.is_guessed_at(use.span.start):
            span = Span(base + use.span.start, base + use.span.end)
            written = document.text[slice(*span)]
            whose = code_span(use.target.name) if use.target.name else "the mid-rule action"
            what = f"{code_span(written)} is the {'location' if written[0] == '@' else 'value'} of {whose}."
            if use.type:
                what += f" Its type is {code_span(use.type)}."
            return Hover(span, [what, *_on_symbol(document, use.target.name)])
    return None


def _token_in_code(document: Document, offset: int) -> Hover | None:
    found = name_at(document, offset)
    if not found or found[0].space not in (Space.SYMBOL, Space.RETURNED):
        return None
    name, span = found
    grammar = document.partner if name.space is Space.RETURNED else document
    return Hover(span, _on_symbol(grammar, name.text)) if grammar else None


def _alternative_meant(site: InRule, around: list[Placed]) -> InRule:
    """An arrow or a bar stands for the alternative after it, which may have no text of its own."""
    if len(around) == 2 and around[1].node.kind in (Kind.ARROW, Kind.BAR):
        separators = around[0].node.all(Kind.ARROW, Kind.BAR)
        return InRule(site.rule, (separators.index(around[1].node),))
    return site


def _set_line(label: str, sets: Sets, tokens: Bits, has_epsilon: bool = False) -> str:
    count = f" ({tokens.bit_count()})" if tokens.bit_count() > 8 else ""
    return f"**{label}**{count}: {summarised(sets, tokens, code_span, has_epsilon)}"


def _on_symbol(document: Document, name: str) -> list[str]:
    sets, grammar = document.analysis.sets, document.grammar
    cfg = sets.cfg
    symbol = cfg.numbers.get(name)
    if symbol is None or (symbol <= cfg.accept and symbol not in cfg.tokens):
        return []
    tag = document.source.types.get(cfg.names[symbol])
    facts = [f"type {code_span(tag)}"] if tag else []
    if symbol < cfg.accept:
        token = cfg.tokens[symbol]
        facts[:0] = [f"Token {code_span(token.name)}", *([f"alias {code_span(token.alias)}"] if token.alias else [])]
        if token.precedence:
            levels = sorted({other.precedence.level for other in grammar.tokens if other.precedence})
            place = f"level {levels.index(token.precedence.level) + 1} of {len(levels)}"
            facts.append(f"`%{token.precedence.associativity}`, {place} (higher binds tighter)")
        return ["\n\n".join([" · ".join(facts), _set_line("FOLLOW", sets, sets.follow[symbol])])]
    bodies = [" ".join(map(show, terms)) or "ε" for terms in document.sequences_of(name)]
    margin = " " * len(name)
    shown = [f"{margin} | {body}" if at else f"{name} → {body}" for at, body in enumerate(bodies[:_MOST_ALTERNATIVES])]
    shown += [f"{margin} … {len(bodies) - len(shown)} more"] if len(bodies) > len(shown) else []
    facts.insert(0, "**Nullable**: " + ("yes" if symbol in sets.nullable else "no"))
    has_epsilon = document.settings.epsilon_in_first and symbol in sets.nullable
    first = _set_line("FIRST", sets, sets.first[symbol], has_epsilon)
    follow = _set_line("FOLLOW", sets, sets.follow[symbol])
    return ["\n\n".join([code_block("\n".join(shown) or name), " · ".join(facts), first, follow])]


def _on_alternative(sets: Sets, site: InRule) -> list[str]:
    cfg = sets.cfg
    while site.path and site not in cfg.origins:
        site = InRule(site.rule, site.path[:-2])
    if not site.path:
        return []
    production = cfg.origins.index(site)
    return [_set_line("This alternative is selected by", sets, sets.select(production))]
