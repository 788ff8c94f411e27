"""From identified spectra to preys.

Each file is read as a ``Search``, and reduced on its own to ``Evidence``. Proteins are then grouped across the study.
"""
