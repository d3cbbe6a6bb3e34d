"""What a conflict costs: a sentence that the parser rejects because of it, or only the shape of a tree."""
