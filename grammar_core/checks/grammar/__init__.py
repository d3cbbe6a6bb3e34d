"""The checks of a grammar's rules that hold for every dialect, one to a file."""
