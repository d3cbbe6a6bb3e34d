"""What an editor asks of a text: names and their places, outline, colours, completion, renaming and layout."""
