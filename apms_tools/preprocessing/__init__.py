"""Normalising and filtering a study before it is scored."""
