"""The checks that only ANTLR needs, one to a file."""
