"""Writes tokens as text. `project/token_texts.py` is the way in.

The text grows from left to right. Each piece comes with a claim: here the scanner matches this rule, for this length.
A claim stays open while more text could change the match, and a piece that would refute an open claim is not written.
"""
