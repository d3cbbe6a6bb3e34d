"""flex cannot tell where a rule's trailing context starts, so `yytext` may get a part of it.

```lex
%%
ab*/ba*  return 1;
^^^^^^^ trailing-context
.|\\n     ;
```

It happens when both parts vary in length, and the end of the first can also be the start of the second. Give one
part a fixed length, or match both and call `yyless`. Trailing context after a rule whose action is `|` is treated
in the same slow way, and gets a warning too.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.automata.direct import Machine
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.lowering import TRAILING_CONTEXT
from grammar_core.model.codes import Code, Severity
from grammar_core.model.regex import spell_text
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    """As in flex, a rule is reported if any rule's first part can end inside that rule's trailing context."""
    patterns = analysis.patterns
    rules = patterns.spec.rules
    searching = [number for number in patterns.usable if rules[number].searches_for_head]
    if not searching:
        return
    halves = {number: patterns.halves(number) for number in searching}
    wholes = {number: patterns.usable[number].positions for number in searching}
    machine = Machine(wholes | {~number: head for number, (head, _) in halves.items()}, patterns.spec.alphabet)
    starts = patterns.by_condition({number: machine.starts[number] | machine.starts[~number] for number in searching})
    try:
        dfa = machine.dfa(list(starts.values()), patterns.limits.scanner_states)
    except LimitExceeded as refusal:
        message = f"{refusal}. It is not checked whether flex can tell where trailing context begins."
        yield Diagnostic(Code.LIMIT_REACHED, Severity.INFORMATION, message, InLexer(searching[0]))
        return
    head_ends = machine.final & sum(machine.spans[~number] for number in searching)
    for number, (_, trailing) in halves.items():
        past_its_start = ((1 << len(trailing.symbols)) - 1) & ~trailing.start
        inside = past_its_start << machine.spans[number].bit_length() - len(trailing.symbols)
        state = next((state for state, own in enumerate(dfa.sets) if own & head_ends and own & inside), None)
        if state is not None:
            example = code(spell_text(dfa.example(state), patterns.spec.alphabet), 30)
            message = f"After {example}, flex cannot tell whether the trailing context has begun."
            advice = "Give one side of the `/` a fixed length, or match both and call `yyless`."
            yield Diagnostic(TRAILING_CONTEXT, Severity.WARNING, f"{message}\n{advice}", InLexer(number))


CHECK = LexerCheck(TRAILING_CONTEXT, Stage.RULES, check)
