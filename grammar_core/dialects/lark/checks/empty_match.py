"""To Lark, look-around and anchors take no text, so a terminal needs something beside them.

```lark
start: "a" END
END: /$/
^^^ empty-match
```
"""

from collections.abc import Callable, Iterator
from functools import cache

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import LexerCheck, Stage
from grammar_core.diagnostics.codes import Code
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.literals import ZERO_WIDTH
from grammar_core.model.regex import Alternation, Concatenation, Named, Opaque, Regex, Repeat
from grammar_core.model.severity import Severity
from grammar_core.model.sites import InLexer, Site


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    """Only the terminals that have no automaton are left to this check."""
    patterns = analysis.patterns
    rules, entered = patterns.spec.rules, set[str]()

    @cache
    def of_name(name: str) -> bool:
        if name in entered or name not in patterns.numbers or len(entered) > patterns.limits.nesting:
            return False
        entered.add(name)
        answer = _takes_nothing(rules[patterns.numbers[name]].pattern, of_name)
        entered.remove(name)
        return answer

    for number in patterns.unusable:
        if _takes_nothing(rules[number].pattern, of_name):
            label = rules[number].label
            message = f"{code(label)} can match without taking any text."
            yield Diagnostic(Code.EMPTY_MATCH, Severity.ERROR, message, InLexer(number), subject=label)


def _takes_nothing(regex: Regex, of_name: Callable[[str], bool]) -> bool:
    match regex:
        case Opaque():
            return regex.sign == ZERO_WIDTH
        case Named():
            return of_name(regex.name)
        case Repeat():
            return not regex.least or _takes_nothing(regex.inner, of_name)
        case Concatenation():
            return all(_takes_nothing(part, of_name) for part in regex.parts)
        case Alternation():
            return any(_takes_nothing(part, of_name) for part in regex.parts)
    return False


CHECK = LexerCheck(Code.EMPTY_MATCH, Stage.RULES, check)
