"""The diagnostics about a file's text that every dialect can have, one to a file."""
