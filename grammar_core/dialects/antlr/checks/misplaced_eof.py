"""`EOF` stands where it does not make an ANTLR parser read all of its input.

```antlr
grammar G;
file : 'a'+ | 'b' EOF ;
       ^^^^ misplaced-eof
```

- An entry rule has it on only some alternatives. With the others, the parser can stop early and report success.
  `add-eof` mends that.
- A rule that takes it is used where a token must follow, or in a loop. Give the entry a rule of its own.
- A loop can start with it. ANTLR refuses that.

`( NEWLINE | EOF )` at the end of a line is fine.
"""

from collections.abc import Iterator

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code
from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.dialects.antlr.causes import AntlrSlip
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.dialects.antlr.rule_facts import RuleFacts, facts_of
from grammar_core.model.codes import Severity
from grammar_core.model.grammar import Alternative, Rule, alternatives_in, groups_in, show
from grammar_core.model.sites import InRule, Site

_Fault = tuple[tuple[int, ...], Severity, Cause]


def check(analysis: Analysis) -> Iterator[Diagnostic[Site]]:
    rules = analysis.grammar.rules
    facts = facts_of(analysis.history, rules)
    for index, rule in enumerate(rules):
        if rule.is_token_set or not facts.can_take_eof(*rule.alternatives):
            continue
        is_entry = facts.users.get(rule.name, set()) <= {rule.name}
        found = list(_loops(facts, rule)) or list(_dead_ends(facts, rule))
        found = found or list(_open_alternatives(facts, rule) if is_entry else _in_called_rule(facts, rule))
        for path, severity, message in found:
            yield Diagnostic(CHECK.code, severity, message, InRule(index, path), subject=rule.name)


def _loops(facts: RuleFacts, rule: Rule) -> Iterator[_Fault]:
    for path, group in groups_in(rule.alternatives):
        if group.most is None and facts.can_start_with_eof(*group.alternatives):
            yield path, Severity.ERROR, "This loop could match `EOF` for ever. Move `EOF` behind it."
        elif group.most is None and facts.must_take_eof(*group.alternatives):
            yield path, Severity.INFORMATION, "This can never repeat, since it takes `EOF`. Move `EOF` behind the loop."
    for index, alternative in enumerate(rule.alternatives):
        if alternative.terms[:1] == (rule.name,) and facts.can_start_with_eof(Alternative(alternative.terms[1:])):
            yield (index,), Severity.ERROR, "Left recursion is a loop, and this one could match `EOF` for ever."


def _dead_ends(facts: RuleFacts, rule: Rule) -> Iterator[_Fault]:
    for path, alternative in alternatives_in(rule.alternatives):
        needed = [place for place, term in enumerate(alternative.terms) if facts.needs_a_token((term,))]
        for place, term in enumerate(alternative.terms[: max(needed, default=0)]):
            if facts.must_take_eof(Alternative((term,))):
                message = "A token must follow here, but none can come after `EOF`."
                if term != EOF:
                    message = f"{code(show(term), 30)} takes `EOF`, so the token that must follow it can never come."
                yield (*path, place), Severity.INFORMATION, message
                break


def _open_alternatives(facts: RuleFacts, rule: Rule) -> Iterator[_Fault]:
    open_ones = [index for index, alternative in enumerate(rule.alternatives) if not facts.can_take_eof(alternative)]
    if open_ones and any(map(facts.must_take_eof, rule.alternatives)):
        yield (open_ones[0],), Severity.INFORMATION, AntlrSlip.NO_EOF


def _in_called_rule(facts: RuleFacts, rule: Rule) -> Iterator[_Fault]:
    """If all the called rule's alternatives take `EOF`, the fault is reported where the rule is used."""
    ending = [index for index, alternative in enumerate(rule.alternatives) if facts.must_take_eof(alternative)]
    if not ending or len(ending) == len(rule.alternatives):
        return
    rests = [
        alternative.terms[place + 1 :]
        for user in facts.users[rule.name]
        for _, alternative in alternatives_in(facts.rules[user])
        for place, term in enumerate(alternative.terms)
        if term == rule.name
    ]
    if all(map(facts.needs_a_token, rests)):
        message = f"This takes `EOF`, but a token must follow wherever {code(rule.name, 30)} is used."
        yield (ending[0],), Severity.INFORMATION, message


CHECK = GrammarCheck("misplaced-eof", Stage.RULES, check)
