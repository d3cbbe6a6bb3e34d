"""The fixes that only textbook grammars need, one to a file."""
