"""A check failed inside gramlens, so the file may have problems of that kind that are not shown.

The other checks still ran. The cause is on standard error, or in the editor's log; please send it with a bug report.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.CHECK_FAILED)
