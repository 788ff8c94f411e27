"""Judging a method: on controls alone, against what is known, and against other methods."""
