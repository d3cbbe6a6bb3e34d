"""The searches for doubts: places where a textbook grammar may have been misread. Each file has one kind."""
