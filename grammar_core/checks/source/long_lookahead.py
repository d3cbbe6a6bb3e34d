"""In a file that the setting `inputs` names, a decision has to read ten tokens or more before it can choose.

The parser reads those tokens again afterwards, and once more for each such decision inside them. The usual cause is
alternatives that begin alike, as in `call '=' ID | call`. With the common part written once, as in `call ('=' ID)?`,
one token is enough.

The hint gives the place in the input, and follows the files as they were last saved. Only the three decisions that look
farthest are marked, and none that is ambiguous. [`gramlens profile`](profile.md) lists them all.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.LONG_LOOKAHEAD)
