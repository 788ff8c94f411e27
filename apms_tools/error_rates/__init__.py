"""From scores to statements with an error rate."""
