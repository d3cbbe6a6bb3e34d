"""A conflict's two parses, a line each, so that they can be read in any font and in a small space."""

from grammar_core.base.wording import code
from grammar_core.counterexamples.explanation import Cause, Explanation
from grammar_core.counterexamples.presentation import for_people
from grammar_core.parsing.bracketing import contrasted

_LONGEST = 160


def example_lines(explanation: Explanation) -> str:
    """The lines that are added to a conflict's message."""
    readings = for_people(explanation).readings
    if explanation.cause is not Cause.AMBIGUOUS:
        one, other = (code(reading.example, _LONGEST) for reading in readings)
        return f"Compare: {one}\n   with: {other}\n{explanation.reason}"
    one, other = contrasted(readings[0].derivation, readings[1].derivation)
    return f"Ambiguous: {code(one, _LONGEST)}\n       or: {code(other, _LONGEST)}"
