"""Spans, edits and line positions in plain text."""
