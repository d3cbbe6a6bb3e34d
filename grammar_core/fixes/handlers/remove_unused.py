"""Removes what is in no sentence: a rule that is never used or never completed, a repeated alternative, a spare token.

```yacc
%token NUM SPARE
%%
sum: NUM | sum '+' NUM ;
old: NUM NUM ;
```

```yacc
%token NUM
%%
sum: NUM | sum '+' NUM ;
```

With a rule go the rules that only it uses, and its declarations. Comments stay. A token stays if the file's code or its
scanner mentions it; if gramlens has not found the scanner, look there yourself. In ANTLR, a string that only the
removed rule has is no longer a token, and the offer says so. Lark's scanner looks for the tokens that the parser
expects, even for a rule that is never completed, so removing such a rule has a caution there.
"""

import re
from collections.abc import Iterator
from functools import partial

from grammar_core.analysis.reachable import reachable
from grammar_core.base.wording import code
from grammar_core.checks.conflict_causes import spare_bases
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.context import RewriteContext, users_of
from grammar_core.fixes.engine.precedence_guard import PICKS_ANOTHER, has_deciding_table
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Group, Rule
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document
from grammar_core.syntax.cursor import site_at
from grammar_core.syntax.host_code import words_of

_CODES = (Code.UNUSED_TOKEN, Code.UNREACHABLE_RULE, Code.UNPRODUCTIVE_RULE, Code.DUPLICATE_ALTERNATIVE, *LR_CONFLICTS)


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    name = target.name
    if target.has(Code.UNUSED_TOKEN) and not document.grammar.lexer:
        caution = "other code must not use it" if document.partner_file else "the scanner must not use it"
        yield Proposal(f"Remove the token {code(name)}", lambda rewrite: _remove_token(rewrite, name), caution)
    elif target.has(Code.UNREACHABLE_RULE, Code.UNPRODUCTIVE_RULE) and name not in document.grammar.starts:
        yield Proposal(f"Remove the rule {code(name)}", partial(_remove_rule, name=name), guard=Guard.ANYTHING)
    elif target.has(*LR_CONFLICTS) and name in (cfg := document.analysis.sets.cfg).numbers:
        for production in spare_bases(cfg, cfg.numbers[name]):
            title = f"Remove {code(cfg.spell_production(production))}, which the other alternatives already give"
            build = partial(_remove_duplicate, site=cfg.site(production))
            caution = PICKS_ANOTHER if has_deciding_table(document) else ""
            yield Proposal(title, build, caution, Guard.ANYTHING, must_help=True)
    elif target.diagnostic and target.has(Code.DUPLICATE_ALTERNATIVE):
        site = site_at(document.source, target.diagnostic.place.end)
        if site and len(site.path) == 1 and _adds_nothing(document.grammar.rules[site.rule], site.path[0]):
            build = partial(_remove_duplicate, site=site)
            yield Proposal("Remove the repeated alternative", build, guard=Guard.ANYTHING, place=site)


def _remove_token(rewrite: RewriteContext, name: str) -> None:
    """A token that no rule uses is the usual way for a scanner to force a syntax error."""
    document, spellings = rewrite.document, {prefix + name for prefix in ("", *rewrite.source.token_prefixes)}
    if any(spellings & words_of(document.text[slice(*span)]) for span in rewrite.source.code_spans(name)):
        raise Refused(f"the file's own code uses {code(name)}")
    if document.partner and spellings & set(re.findall(r"\w+", document.partner.text)):
        raise Refused(f"{code(document.partner.base_name)} uses {code(name)}")
    rewrite.dropped_tokens.append(name)


def _adds_nothing(rule: Rule, index: int) -> bool:
    """An alternative with optional terms may repeat another in only one of its forms."""
    terms = rule.alternatives[index].terms
    is_plain = not any(isinstance(term, Group) for term in terms)
    return is_plain or any(earlier.terms == terms for earlier in rule.alternatives[:index])


def _remove_duplicate(rewrite: RewriteContext, site: InRule) -> None:
    name = rewrite.source.grammar.rules[site.rule].name
    (duplicate,) = [alternative for alternative in rewrite[name] if alternative.slot == (site.rule, site.path[0])]
    if duplicate.action or duplicate.precedence:
        raise Refused("it has an action or a `%prec` of its own, which may be the one that is meant")
    rewrite[name] = [alternative for alternative in rewrite[name] if alternative is not duplicate]


def _remove_rule(rewrite: RewriteContext, name: str) -> None:
    """An alternative that uses a useless rule is useless too, and so is a rule that has no other alternative."""
    sets, cfg = rewrite.sets, rewrite.sets.cfg
    lexer = rewrite.source.grammar.lexer
    if lexer and lexer.contextual and cfg.numbers[name] in sets.reachable:
        rewrite.caution = "may cut a text differently"
    doomed = [name]
    for gone in doomed:
        rewrite.changed[gone] = []
        for user in users_of(cfg, gone) - set(doomed):
            if user not in rewrite:
                raise Refused(f"the start symbol needs {code(name)}")
            uses = [alternative for alternative in rewrite[user] if gone in alternative.names]
            is_live = cfg.numbers[user] in sets.reachable
            if is_live and any(gone not in use.lowered.terms for use in uses):
                raise Refused(f"{code(user)} uses {code(gone)} inside brackets")
            rewrite.changed[user] = [other for other in rewrite[user] if is_live and other not in uses]
            if user not in rewrite:
                doomed.append(user)
    after = rewrite.analysis().sets.cfg
    below = reachable(cfg, [cfg.numbers[rule] for rule in doomed]) - sets.reachable
    others = [rule for rule in rewrite.indexes if rule in rewrite and cfg.numbers[rule] not in below]
    others += [rule for rule in rewrite.source.grammar.mentioned if rule in rewrite]
    kept = reachable(after, [after.numbers[rule] for rule in others])
    for symbol in after.written:
        if symbol not in kept and after.names[symbol] in rewrite:
            rewrite.changed[after.names[symbol]] = []


FIX = Fix("remove-unused", propose, rank=160, codes=_CODES)
