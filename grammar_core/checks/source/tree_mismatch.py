"""An input file is parsed into another tree than the one in the `.tree` file beside it, or that file is no tree.

The note is on the smallest part of the input whose tree differs, and shows both subtrees. If the new tree is right,
`gramlens check --update-trees` saves it.

To make it fail `check`, set `tree-mismatch = "warning"` under `[severity]` in `gramlens.toml`.
[Trees as snapshots](testing.md#trees-as-snapshots) has the details.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.TREE_MISMATCH)
