"""The fixes that only ANTLR needs, one to a file."""
