"""gramlens: the language server and the command line."""

import gc
import sys

__version__ = "0.1.0"

# Every process of the program imports this package first: the command, the server, its worker and those of a pool.
# Importing makes many objects and no garbage, and Python's own threshold would start many useless collections.
# The other policies are in `grammar_core.base.collector`. This one cannot be: importing that imports the whole engine.
gc.set_threshold(50_000)

from grammar_core.base.budget import STACK_DEPTH  # noqa: E402

sys.setrecursionlimit(max(sys.getrecursionlimit(), STACK_DEPTH))
