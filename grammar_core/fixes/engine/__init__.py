"""Tries, ranks and applies fixes."""
