"""The textbook notions, one to a file. They see only the model, never a notation or a position."""
