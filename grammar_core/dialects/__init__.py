"""The notations that gramlens reads, one to a folder, and the machinery that they share."""
