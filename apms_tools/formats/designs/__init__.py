"""Designs: which run is which."""
