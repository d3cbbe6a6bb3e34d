"""Runs an input by Lark's own code, in a child process: a pattern can backtrack for ever, and has no checkpoints.

Only `child`, `building`, `recording` and `forest` import Lark. The child is given texts and opens no user's file.
"""
