"""The checks that only flex needs, one to a file."""
