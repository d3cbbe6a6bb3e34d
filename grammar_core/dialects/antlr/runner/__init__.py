"""Runs an input as ANTLR 4.13 does: Parr, Harwell and Fisher, "Adaptive LL(*) Parsing" (2014).

ANTLR's Python runtime has simulators for this, but they recurse as deep as the input nests, and have no budget.
"""
