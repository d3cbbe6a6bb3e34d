"""What the fixes for a dead alternative, an ambiguity and an unbounded lookahead share."""
