"""The fixes that only Bison and the other Yaccs need, one to a file."""
