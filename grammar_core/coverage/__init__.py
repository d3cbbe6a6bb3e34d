"""Which parts of a grammar some inputs use, and which parts no input can use."""
