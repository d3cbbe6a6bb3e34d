"""Finite automata over ranges of characters, one construction to a file, as in the Dragon Book's chapter 3."""
