"""How raw files are to be read."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from apms_tools.study.quantities import QUANTITIES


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
    keep_filled_in: bool = False
    exclude_runs: Sequence[str] = ()
    bait_proteins: Sequence[str] = ()
    min_peptides: int = 0
    contaminant_prefix: Sequence[str] = ()
    contaminant_list: Path | None = None
    trend: str | None = None
    threads: int = 1
    force: bool = False

    @property
    def names_a_quantity(self) -> bool:
        """If so, a study holds that one and no further quantities."""
        return self.measure != "auto" or bool(self.quantity or self.value_columns)

    @property
    def named_columns(self) -> list[str]:
        """Those about the runs that an option asks for."""
        return [name for name in (self.split_by, self.batch_column, self.trend) if name]

    @property
    def study_quantity(self) -> str | None:
        """The column of a study table that -quantity names, if it names one."""
        name = "_".join((self.quantity or "").lower().split())
        return name if name in QUANTITIES else None

    def chosen(self) -> dict[str, object]:
        """The options that differ from their defaults and can change the result. Several words are a list."""
        values = {each: getattr(self, each.name) for each in fields(self) if each.name not in ("threads", "force")}
        return {
            each.name: _plain(value)
            for each, value in values.items()
            if value != each.default and (value or each.default)
        }


def _plain(value: object) -> object:
    """As JSON holds it. A file's folder changes from one step of a workflow to the next."""
    if isinstance(value, Path):
        return value.name
    return list(value) if isinstance(value, tuple) else value
