"""The checks of a scanner's patterns that hold for every dialect, one to a file."""
