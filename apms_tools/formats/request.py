"""How raw files are to be read."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The fields are the tools' input options, name for name."""

    measure: str = "auto"
    keep_contaminants: bool = False
    psm_fdr: float = 0.01
    shared_peptides: str = "razor"
    threads: int = 1
