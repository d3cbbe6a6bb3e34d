"""ANTLR never chooses an alternative, since earlier ones match all that it does, and the first that fits wins.

```antlr
grammar G;
statement : value ';'           # Plain
          | NAME '(' ')' ';'    # Call ;
            ^^^^^^^^^^^^^^^^ dead-alternative
value : NAME | NAME '(' ')' ;
NAME : [a-z]+ ;
```

Move it up or remove it. The message gives an input, and the alternative that takes it. Only what can be proved within
`limits.search-steps`, with an input of at most 100 tokens, is reported. An alternative with a predicate hides no other.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.inclusion import Inclusion
from grammar_core.analysis.recursion import cycles
from grammar_core.base.bits import Bits
from grammar_core.base.budget import LimitExceeded, checkpoint
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.causes import HiddenAlternative
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Site
from grammar_core.sentences.shortest import Shortest
from grammar_core.sentences.text import example_text

_Body = tuple[int, ...]
_LONGEST_INPUT = 100


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    cfg = analysis.sets.cfg
    inclusion, shortest = Inclusion(analysis.sets, analysis.limits.search_steps), Shortest(cfg)
    circular = {*cycles(analysis.sets)}  # there, an alternative would seem to be covered by way of itself
    for head in (head for head in cfg.nonterminals[1:] if head not in circular):
        for production, body, rivals in _with_earlier_overlaps(inclusion, head):
            checkpoint()
            if inclusion.budget <= 0:
                refusal = LimitExceeded("The search for dead alternatives stopped here", "search_steps")
                yield Diagnostic(Code.LIMIT_REACHED, Severity.HINT, f"{refusal}.", cfg.site(production))
                return
            whole = cfg.bodies[production]
            if not all(symbol in shortest.lengths for symbol in whole) or shortest.length_of(whole) > _LONGEST_INPUT:
                continue
            example = shortest.sentence(body)
            forms = [form for _, form in rivals]
            if not inclusion.holds(example, forms) or not inclusion.holds(body, forms):
                continue
            winner = next((rival for rival, form in rivals if inclusion.holds(example, [form])), None)
            if winner is not None:
                yield _finding(cfg, production, winner, example_text(shortest, whole))


def _with_earlier_overlaps(inclusion: Inclusion, head: int) -> Iterator[tuple[int, _Body, list[tuple[int, _Body]]]]:
    """Each alternative whose first tokens all start earlier alternatives, together with those alternatives.

    Operators of a left-recursive rule compete only with those of the same shape, and without their outer operands.
    """
    cfg, first = inclusion.cfg, inclusion.sets.first
    written = [production for production in cfg.alternatives[head] if len(cfg.origins[production][1]) % 2]
    if len(written) < 2 or cfg.grammar.rules[cfg.origins[written[0]][0]].is_token_set:
        return
    earlier: dict[tuple[bool, bool], list[tuple[int, _Body, Bits]]] = {}
    starts: dict[tuple[bool, bool], Bits] = {}
    seen: set[_Body] = set()
    has_operators = head in inclusion.left_recursive
    for production in written:
        body = cfg.bodies[production]
        if body in seen or cfg.origins[production][0] != cfg.origins[written[0]][0]:
            continue  # a repeated alternative or rule has its own diagnostic
        seen.add(body)
        shape = left, right = has_operators and body[:1] == (head,), has_operators and body[1:][-1:] == (head,)
        inner = body[1 if left else 0 : -1 if right else None]
        tokens = first.of(inner)
        if shape in earlier and not tokens & ~starts[shape]:
            rivals = [(rival, form) for rival, form, its_tokens in earlier[shape] if not tokens or its_tokens & tokens]
            yield production, inner, rivals
        if production in inclusion.guarded:
            continue
        forms = [(shape, inner)]
        if right and not left:  # a prefix operator also takes a plain operand
            forms += [((False, False), inner + operand) for operand in inclusion.operands(head)]
        for its_shape, form in forms:
            earlier.setdefault(its_shape, []).append((production, form, first.of(form)))
            starts[its_shape] = starts.get(its_shape, 0) | first.of(form)


def _finding(cfg: Cfg, production: int, winner: int, example: str) -> Diagnostic[Site]:
    head, taken = cfg.heads[winner], cfg.bodies[winner]
    is_loop = head not in cfg.written and taken[-1:] == (head,)
    given = f"The input {code(example)}" if example else "The empty input"
    message = (
        "This alternative is never chosen: what stands before it matches all that it does.\n"
        f"{given} goes to {code(cfg.spell(taken[:-1] if is_loop else taken))}."
    )
    related, subject = ((cfg.site(winner), "This one wins"),), cfg.names[cfg.owner(head)]
    cause = HiddenAlternative(cfg.site(production), cfg.site(winner), message)
    return Diagnostic(CHECK.code, Severity.INFORMATION, cause, cause.site, related, subject)


CHECK = GrammarCheck(Code.DEAD_ALTERNATIVE, Stage.RULES, check, only_advises=True)
