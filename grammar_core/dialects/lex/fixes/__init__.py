"""The fixes that only flex needs, one to a file."""
