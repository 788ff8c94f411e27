"""Identifications, spectrum by spectrum or protein by protein."""
