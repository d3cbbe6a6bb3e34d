"""What the tests share: oracles, generators of grammars, and ways to draw expectations."""
