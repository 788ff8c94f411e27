"""Tools as Galaxy wrappers."""
