"""gramlens: the language server and the command line."""

import sys

from grammar_core.base.collector import tune_for_importing

__version__ = "0.1.0"

# Every process of the program imports this package first: the command, the server, its worker and those of a pool.
tune_for_importing()

from grammar_core.base.budget import STACK_DEPTH  # noqa: E402

sys.setrecursionlimit(max(sys.getrecursionlimit(), STACK_DEPTH))
