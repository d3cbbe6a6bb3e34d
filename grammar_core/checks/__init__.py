"""One file for each check, whose docstring is its page in the manual. A dialect's own are in that dialect's folder."""
