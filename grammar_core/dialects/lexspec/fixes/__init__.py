"""The fixes that only regular definitions need, one to a file."""
