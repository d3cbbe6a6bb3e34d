"""What a textbook grammar may mean otherwise than it was read, one kind to a file."""
