"""Ties a text to its settings, its comments, its scanner and its analysis."""
