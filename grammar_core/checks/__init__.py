"""One file for each check, whose docstring is its page in the manual. A dialect's own checks are in its folder."""
