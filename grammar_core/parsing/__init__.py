"""Runs an input through a grammar, step by step: one method to a file."""
