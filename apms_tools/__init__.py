"""Tell interactors from contaminants in affinity-purification mass spectrometry."""

__version__ = "0.1.0"
