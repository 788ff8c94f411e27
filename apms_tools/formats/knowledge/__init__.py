"""What is known beforehand: interactions, annotations and expression."""
