"""The Language Server Protocol: one file for each feature. Nothing else imports pygls or lsprotocol."""
