"""The fixes that only Lark needs, one to a file."""
