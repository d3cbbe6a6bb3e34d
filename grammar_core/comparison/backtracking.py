"""Whether a backtracking engine, which takes the first match that it finds, gets a pattern's longest match."""

from grammar_core.automata.direct import Machine
from grammar_core.automata.patterns import Pattern
from grammar_core.base.bits import Bits, members
from grammar_core.model.regex import Alternation, is_nullable, walk


def takes_longest_match(pattern: Pattern, alphabet: int) -> bool:
    """True if each character leaves the pattern one way to go on, and it never prefers stopping to going on."""
    for node in walk(pattern.regex):
        if isinstance(node, Alternation) and any(map(is_nullable, node.operands[:-1])):
            return False
    machine = Machine({0: pattern.positions}, alphabet)
    states, seen = [machine.starts[0]], {machine.starts[0]}
    for state in states:
        taken: Bits = 0
        for position in members(state):
            for classes, following in machine.edges(1 << position).items():
                if classes & taken:
                    return False
                taken |= classes
                if following not in seen:
                    seen.add(following)
                    states.append(following)
    return not pattern.lazy
