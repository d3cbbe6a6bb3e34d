"""Settles a shift/reduce conflict by declaring precedence. Each offer says which parse it picks.

```yacc
%token IF COND ELSE ACT
%%
stmt: ACT | IF COND stmt | IF COND stmt ELSE stmt ;
```

```yacc
%token IF COND ELSE ACT
%precedence COND
%precedence ELSE
%%
stmt: ACT | IF COND stmt | IF COND stmt ELSE stmt ;
```

Operators get `%left`, `%right` or `%nonassoc`, one at a time or all together in their usual order. An alternative with
no token of its own, such as two expressions side by side, gets a `%prec`. Only the author knows which parse is meant,
so this fix is never the preferred one.
"""

from collections.abc import Iterator
from itertools import count, groupby

from grammar_core.analysis.analysis import Verdict
from grammar_core.base.bits import members
from grammar_core.base.edits import Edit
from grammar_core.base.wording import code, listed
from grammar_core.editing.parts import Refused
from grammar_core.editing.writer import Level
from grammar_core.fixes.conflicts import conflicts_at
from grammar_core.fixes.default_precedence import usual_binding
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.findings import Code
from grammar_core.model.grammar import Associativity
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import TERMS, Kind

_GROUPINGS = {
    Associativity.LEFT: "`a {0}b {0}c` is `(a {0}b) {0}c`",
    Associativity.RIGHT: "`a {0}b {0}c` is `a {0}(b {0}c)`",
    Associativity.NONASSOC: "`a {0}b {0}c` is an error",
}


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if (target.diagnostic and not target.has(Code.SHIFT_REDUCE)) or document.grammar.lexer:
        return
    found = {conflict.reduced: verdict for verdict, conflict in conflicts_at(document, target) if conflict.shifts}
    for production, verdict in found.items():
        yield from _Case(verdict, production).proposals()


class _Case:
    def __init__(self, verdict: Verdict, production: int) -> None:
        self.verdict, self.production = verdict, production
        self.cfg = cfg = verdict.table.cfg
        self.body, self.head = cfg.bodies[production], cfg.heads[production]
        tokens = members(verdict.conflicts.tokens(production, shifts=True))
        self.tokens = [token for token in tokens if 0 < token < len(cfg.grammar.tokens)]
        self.unranked = tuple(cfg.names[token] for token in self.tokens if not cfg.token_precedence(token))
        self.own = cfg.precedence_token(production)

    def proposals(self) -> Iterator[Proposal]:
        cfg = self.cfg
        if not self.tokens or self.head not in cfg.written:
            return
        if self.own is not None and self.own in self._operators and not cfg.token_precedence(self.own):
            yield from self._for_operator(self.own)
        elif self.body == (self.head, self.head) and self.own is None:
            for kind in (Associativity.LEFT, Associativity.RIGHT):
                title = f"Declare that {_GROUPINGS[kind].format('')}, tighter than any operator"
                yield self._proposal(title, [Level(kind, (*self.unranked, ""))], None)
        else:
            yield from self._for_one_side()

    @property
    def _operators(self) -> list[int]:
        """The tokens of the rule's alternatives `E op E`."""
        bodies = (self.cfg.bodies[production] for production in self.cfg.alternatives[self.head])
        infix = [body[1] for body in bodies if len(body) == 3 and body[0] == body[2] == self.head]
        return [token for token in dict.fromkeys(infix) if token < len(self.cfg.grammar.tokens)]

    def _for_operator(self, own: int) -> Iterator[Proposal]:
        cfg = self.cfg
        usual = {token: usual_binding(cfg.grammar.tokens[token], place) for place, token in enumerate(self._operators)}
        open_ = sorted((token for token in usual if not cfg.token_precedence(token)), key=usual.__getitem__)
        if len(open_) == len(usual) > 1:
            runs = groupby(open_, key=usual.__getitem__)
            levels = [Level(kind, tuple(cfg.names[token] for token in run)) for (_, kind), run in runs]
            order = ", then ".join(code(" ".join(level.tokens)) for level in reversed(levels))
            grouping = " and ".join(dict.fromkeys(level.associativity for level in levels))
            yield self._proposal(f"Declare the operators, tightest first: {order}, grouping {grouping}", levels, None)
        ranked = [(precedence.level, usual[token]) for token in usual if (precedence := cfg.token_precedence(token))]
        below = min((level for level, binding in ranked if binding > usual[own]), default=None)
        place = "" if not ranked else ", tighter than the other operators" if below is None else ", at its usual level"
        for kind in sorted(_GROUPINGS, key=lambda kind: kind is not usual[own][1]):
            sign = (cfg.grammar.tokens[own].alias or cfg.names[own]).strip("'\"")
            title = f"Declare `%{kind} {cfg.names[own]}`: {_GROUPINGS[kind].format(sign + ' ')}{place}"
            yield self._proposal(title, [Level(kind, (cfg.names[own],))], below)

    def _for_one_side(self) -> Iterator[Proposal]:
        """Either all the tokens win against the alternative, or it wins against them all."""
        cfg = self.cfg
        own = None if self.own is None else cfg.token_precedence(self.own)
        if own and not self.unranked:
            return
        name = "" if self.own is None or self.own in self.tokens or not self.own else cfg.names[self.own]
        mark = [] if own else [Level(Associativity.NONE, (name,))]
        theirs = [Level(Associativity.NONE, self.unranked)] if self.unranked else []
        levels = [each.level for token in self.tokens if (each := cfg.token_precedence(token))]
        everything = sorted({token.precedence.level for token in cfg.grammar.tokens if token.precedence})

        def above(level: int | None) -> int | None:
            return next((each for each in everything if level is not None and each > level), None)

        tokens, what = listed([cfg.names[token] for token in self.tokens], "or", 3), code(cfg.spell(self.body), 40)
        if not self.body:
            what = f"an empty {code(cfg.names[self.head])}"
        shift = self._proposal(
            f"Declare that {tokens} goes with the nearest {what}"
            if self.body
            else f"Declare that {tokens} wins over {what}",
            mark + theirs,
            above(own.level) if own else min(levels, default=None),
        )
        reduce = self._proposal(
            f"Declare that {what} ends before {tokens}",
            theirs + mark,
            own.level if own else above(max(levels, default=None)),
        )
        settles = (cfg.names[self.head], cfg.spell(self.body))
        shift, reduce = shift._replace(settles=settles), reduce._replace(settles=settles)
        is_prefix_operator = len(self.body) == 2 and self.body[0] < cfg.accept and self.body[1] == self.head
        yield from (reduce, shift) if is_prefix_operator else (shift, reduce)

    def _proposal(self, title: str, levels: list[Level], below: int | None) -> Proposal:
        """An empty name in `levels` stands for a new token that the alternative is marked with."""

        def build(rewrite: RewriteContext) -> None:
            mark = self._mark(rewrite) if any("" in level.tokens for level in levels) else ""
            named = [level._replace(tokens=tuple(name or mark for name in level.tokens)) for level in levels]
            rewrite.edits += rewrite.writer.declare_precedence(named, below)

        return Proposal(title, build, "picks a parse", Guard.ANYTHING, must_help=True)

    def _mark(self, rewrite: RewriteContext) -> str:
        cfg = self.cfg
        if self.production in cfg.marked:
            raise Refused("the alternative already has a `%prec`")
        stem = "".join(filter(str.isalnum, cfg.names[self.head])).upper() + "_PREC"
        name = next(name for name in (stem + str(number or "") for number in count()) if name not in cfg.numbers)
        placed = rewrite.source.node(cfg.site(self.production))
        assert placed
        written = placed.node.all(*TERMS, Kind.EMPTY)
        at = placed.base + (written[-1].end if written else placed.node.start)
        before_action = not written and placed.node.children
        rewrite.edits.append(Edit(at, at, f"%prec {name} " if before_action else f" %prec {name}"))
        return name


FIX = Fix("declare-precedence", propose, rank=110)
