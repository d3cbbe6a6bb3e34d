"""Compares two versions of a grammar, or of a scanner, by what they parse."""
