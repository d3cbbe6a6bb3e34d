"""gramlens: the language server and the command line."""

import sys

from grammar_core.base.budget import STACK_DEPTH

__version__ = "0.1.0"

# Every process of the program imports this package first: the command, the server, its worker and those of a pool.
sys.setrecursionlimit(max(sys.getrecursionlimit(), STACK_DEPTH))
