"""The fixes that rewrite a draft or need the analysis, one to a file. Plain edits for one tool are in its dialect.

A file's docstring is its page in the manual: an example before and after, then the details.
"""
