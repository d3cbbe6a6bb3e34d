"""One file for each fix, whose docstring is its page in the manual: an example before and after, then the details."""
