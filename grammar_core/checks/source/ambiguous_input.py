"""A file that the setting `inputs` names has two parses, and the parser takes one of them without a word.

The hint is on the way that lost, and gives the first place in an input where it did. It follows the files as they were
last saved. At most ten decisions are marked: those that are ambiguous in the most files.

If the tree is the one that you want, ignore the hint. If not, reorder the alternatives, or change them so that only one
fits. `gramlens parse --show other-parses` draws both trees, and [`gramlens profile`](profile.md) counts every case.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.AMBIGUOUS_INPUT)
