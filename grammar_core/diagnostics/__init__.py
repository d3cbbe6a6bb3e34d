"""What gramlens tells the author: one `Diagnostic`, and the causes that several dialects share."""
