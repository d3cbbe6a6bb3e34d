"""What everything else stands on: text, bit sets, budgets, laziness, and the way to other files."""
