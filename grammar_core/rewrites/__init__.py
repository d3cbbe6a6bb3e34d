"""One file for each fix, whose docstring is its page in the manual: an example before and after, then the fine print.

A fix has a `NAME`, and `propose(document, target)`. With `ON_REQUEST` it is a matter of taste, applied only where it is
asked for or cures a conflict. With `WHOLE_FILE` it takes no rule. A `LAST_RESORT` is listed last.
"""
