"""The models that a lab saves and reuses."""
