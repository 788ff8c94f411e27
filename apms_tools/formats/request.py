"""How raw files are to be read."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The fields are the tools' input options, name for name."""

    measure: str = "auto"
    keep_contaminants: bool = False
    psm_fdr: float = 0.01
    shared_peptides: str = "razor"
    control_baits: Sequence[str] = ()
    prey_column: str | None = None
    run_column: str | None = None
    value_columns: Sequence[str] = ()
    split_by: str | None = None
    batch_column: str | None = None
    quantity: str | None = None
    logged: str = "auto"
    keep_doubtful: bool = False
    sheet: str | None = None
    repeats: str = "refuse"
    threads: int = 1
    force: bool = False
