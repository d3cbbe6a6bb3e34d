"""Writes tokens as text. `project/token_texts.py` is the way in.

The text grows from left to right. Each piece is an expected match: this rule is to win here, with this length.
A match stays open while more text could change it, and a piece that would spoil an open match is not written.
"""
