"""The checks that only Lark needs, one to a file."""
