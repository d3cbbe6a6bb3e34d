"""What to say of a scanner's rule or definition, in Markdown."""

from gramlens.views.plain import code_block, code_span
from grammar_core.analysis.analysis import Analysis
from grammar_core.automata.direct import direct
from grammar_core.automata.minimise import minimise
from grammar_core.automata.patterns import Unjudged
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import counted
from grammar_core.model.regex import spell, spell_text

_LONGEST_PATTERN, _MOST_MATCHES, _MOST_OVERLAPS, _QUICK_TO_MINIMISE = 600, 5, 8, 300
_LONGEST_MATCH = 60


def on_pattern(analysis: Analysis, number: int) -> str:
    patterns = analysis.patterns
    rule, size = patterns.spec.rules[number], patterns.spec.alphabet
    try:
        whole, head = patterns.whole(number), patterns.written_out(rule.pattern)
        text = "^" * rule.at_line_start + spell(head.regex, size)
        text += f"/{spell(patterns.written_out(rule.trailing).regex, size)}" if rule.trailing else ""
        patterns.check_size(whole)
    except Unjudged as reason:
        return f"{code_span(rule.label)} is not judged: {reason}."
    dfa = direct(whole.positions, size, len(whole.positions.symbols) + 512 + patterns.most_states)
    matches = [_match(match, size) for match in dfa.shortest(_MOST_MATCHES)]
    if not matches:
        return ""
    states = f"**DFA**: {counted(len(dfa.sets), 'state')}"
    states += f", {len(minimise(dfa).dfa.sets)} when minimal" if len(dfa.sets) <= _QUICK_TO_MINIMISE else ""
    shown = code_block(text[:_LONGEST_PATTERN] + "…" if len(text) > _LONGEST_PATTERN else text)
    nesting = patterns.nesting_notes(rule.uses)
    overlaps = [] if rule.fragment else _overlaps(analysis, number)
    return "\n\n".join([shown, f"**Shortest matches**: {' '.join(matches)}", states, *nesting, *overlaps])


def _match(text: str, size: int) -> str:
    return code_span(spell_text(text[:_LONGEST_MATCH], size)) + ("…" if len(text) > _LONGEST_MATCH else "")


def _overlaps(analysis: Analysis, number: int) -> list[str]:
    spec, lines = analysis.patterns.spec, []
    overlaps = analysis.token_overlap.overlaps(number)
    if isinstance(overlaps, LimitExceeded):
        return [f"**Overlaps** are not known. {overlaps}."]
    for other, example in list(overlaps.items())[:_MOST_OVERLAPS]:
        winner = "" if spec.contextual else ": that rule wins" if other < number else ": this rule wins"
        lines.append(f"- {code_span(spec.rules[other].label)} on {code_span(example)}{winner}")
    lines += [f"- and {len(overlaps) - len(lines)} more"] if len(overlaps) > len(lines) else []
    return ["**Overlaps**", "\n".join(lines)] if lines else []
