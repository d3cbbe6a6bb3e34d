"""Runs an input by Lark's own code, in a child process: a pattern can backtrack for ever, and has no checkpoints.

Only `child`, `building` and `recording` import Lark. The child is given texts and opens no file of the user's.
"""
