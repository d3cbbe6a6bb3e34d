"""Rewrites left recursion as a tail, or as a repetition where the notation has one.

```grammar
E → E + T | T
T → id
```

```grammar
E → T E'
E' → + T E' | ε
T → id
```

Recursion through other rules is first made direct, in the order of rules that gives the smallest result. Of up to four
rules every order is tried, and of more only some. Recursion behind symbols that can be empty is first brought to the
front. `--steps` shows each move.

In Yacc, the value so far is passed down the tail on the stack, so `8-3-2` is still 3. Where actions use locations,
C++ variants or `YYERROR`, or their symbols have a `%destructor`, they go into two more rules, `_first` and `_step`.
In ANTLR, which takes direct left recursion, it stops once the recursion is direct, and keeps labels, actions and the
order of the alternatives. A lexer rule, or a rule with arguments, gets a repetition.

Two other offers are applied only if you pick them, from the menu or with `--choice`:

- **As the textbook does** is Algorithm 4.19 of the Dragon Book: all rules in the order of the file, and none deleted.
- **Anyway** appears where the first offer is refused: for a `%destructor` of the rule itself, `error` in a loop, GLR,
  or precedence. It keeps only the language. The old rule stays above in a comment, for you to port its actions by
  hand, and `%expect` follows the new conflicts.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.base.wording import listed
from grammar_core.editing.render import edits_of
from grammar_core.editing.stripping import Stripping
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.fixes.own_parser import keep_building
from grammar_core.fixes.paull import recursive_group, remove, remove_as_in_textbooks
from grammar_core.model.codes import Code
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    analysis = document.analysis
    is_in_scanner = target.diagnostic is not None and not document.sequences_of(target.name)
    names = [target.name] if is_in_scanner else _recursive_with(document, target)
    if not names:
        return
    to_direct = analysis.takes_direct_recursion and not is_in_scanner
    subject = listed(names, most=3)
    title = f"Remove left recursion from {subject}"
    if to_direct:
        title = f"Make the left recursion of {subject} direct" if names[1:] else f"Mend the left recursion of {subject}"
    cures = Code.LEFT_RECURSION if is_in_scanner else None
    first = Proposal(title, partial(_remove, names=names, to_direct=to_direct), cures=cures, problem=title)
    yield first
    if not to_direct and not is_in_scanner and (order := _textbook_order(document, names)):
        scope = title if order == names else "Remove all left recursion"
        build = partial(_as_in_textbooks, order=order)
        yield Proposal(f"{scope} as the textbook does", build, only_if_chosen=True, problem=title)
    has_code = any(True for _ in document.source.code_spans())
    yield first._replace(
        title=f"{title} anyway",
        build=partial(_remove_anyway, names=names, to_direct=to_direct),
        caution="keeps only the language" + (": port its code by hand" if has_code else ""),
        only_if_chosen=True,
        instead_of=first,
    )


def _recursive_with(document: Document, target: Target) -> list[str]:
    """The target and the rules that must be rewritten with it. Empty if the target needs no rewriting."""
    analysis, cfg = document.analysis, document.analysis.sets.cfg
    if (symbol := cfg.numbers.get(target.name, 0)) not in cfg.written:
        return []
    group = recursive_group(analysis, symbol, analysis.takes_direct_recursion)
    return group or ([target.name] if target.diagnostic else [])


def _textbook_order(document: Document, names: list[str]) -> list[str]:
    """The rules in the textbook's order. Empty where the result is sure to be that of the first offer."""
    grammar, cfg = document.grammar, document.analysis.sets.cfg
    if not grammar.conventions.primes_start_symbol:  # in a generator's file, all other rules are left alone
        return names if names[1:] else []
    starts = ((symbol, cfg.bodies[number][:1]) for symbol in cfg.written for number in cfg.alternatives[symbol])
    substitutes = any(start and cfg.accept < start[0] < symbol for symbol, start in starts)
    return [cfg.names[symbol] for symbol in cfg.written] if substitutes or cfg.has_groups else []


def _as_in_textbooks(rewrite: RewriteContext, order: list[str]) -> None:
    remove_as_in_textbooks(rewrite, order)
    keep_building(rewrite, may_add_conflicts=False)


def _remove(rewrite: RewriteContext, names: list[str], to_direct: bool) -> None:
    writer = rewrite.writer.for_recursion(names[0])
    if writer.source is rewrite.source:
        rewrite.writer = writer
        remove(rewrite, names, to_direct)
        keep_building(rewrite, may_add_conflicts=not rewrite.keeps_code)
        return
    scanner = RewriteContext(rewrite.document, writer)
    scanner.strip(rewrite.stripping)
    analysis = scanner.analysis()
    scanner.sets = analysis.sets
    remove(scanner, recursive_group(analysis, analysis.sets.cfg.numbers[names[0]]))
    rewrite.edits, rewrite.steps = edits_of(scanner), scanner.steps


def _remove_anyway(rewrite: RewriteContext, names: list[str], to_direct: bool) -> None:
    rewrite.strip(Stripping.CODE)
    try:
        _remove(rewrite, names, to_direct)
    except Refused:
        rewrite.strip(Stripping.TITLES)
        _remove(rewrite, names, to_direct)


FIX = Fix(
    "remove-left-recursion", propose, rank=40, codes=(Code.LEFT_RECURSION,), needs="It needs a left-recursive rule."
)
