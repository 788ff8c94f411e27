"""The design: which run is which."""

from collections import Counter
from dataclasses import dataclass
from itertools import repeat

import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import counted, listed

RUN_COLUMNS = ("run", "bait", "role", "bait_protein", "control_group")
COMPARISON_COLUMNS = ("batch", "reference")
"""Optional, and text: which runs were made together, and the bait that a bait is compared with. Empty means none."""


@dataclass(frozen=True, eq=False)
class Design:
    """One row per file: the ``RUN_COLUMNS``, ``file`` (empty where the run's name is to match), and any others.

    Every cell is text. Rows that share a ``run`` are fractions or re-injections.
    """

    origin: str
    """Where it came from, for messages."""
    rows: pd.DataFrame
    prefers_runs: bool = False
    """Data that has all the runs by name was made with this design, and its files need no matching."""

    def __post_init__(self) -> None:
        _require_agreement(cells_of(self.rows, *RUN_COLUMNS), RUN_COLUMNS, self.origin)
        check_runs(self.rows, self.origin)

    @classmethod
    def of(cls, origin: str, rows: pd.DataFrame) -> "Design":
        """From rows with at least ``run``, ``bait`` and ``role``; the optional columns get their defaults."""
        absent = {name: "" for name in ("bait_protein", "control_group", "file") if name not in rows}
        rows = rows.assign(**absent).astype("str").reset_index(drop=True)
        unnamed = (rows["bait_protein"] == "") & (rows["role"] == "bait")
        return cls(origin, rows.assign(bait_protein=rows["bait_protein"].mask(unnamed, rows["bait"])))

    def runs(self) -> pd.DataFrame:
        """One row per run, as a study holds them. Cells that differ between fractions are joined by ``;``."""
        runs = self.rows
        if not runs["run"].is_unique:
            fractions = runs[runs.duplicated("run", keep=False)]
            runs = runs.drop_duplicates("run").set_index("run", drop=False).rename_axis(None)
            for column in runs.columns.difference(list(RUN_COLUMNS)):
                joined = fractions.groupby("run")[column].agg(lambda cells: ";".join(sorted(set(cells) - {""})))
                runs.loc[joined.index, column] = joined
        return runs.assign(input_order=range(len(runs))).sort_values("run", ignore_index=True)


def filled_in(runs: pd.DataFrame) -> pd.DataFrame:
    """What is typed once holds for all the rows of a bait, or of a control run."""
    owners = [(role, bait if role == "bait" else run) for run, bait, role in cells_of(runs, "run", "bait", "role")]
    filled = {}
    for column in ("bait_protein", "control_group"):
        cells = list(zip(owners, runs[column].fillna("").tolist() if column in runs else repeat(""), strict=False))
        first = {owner: cell for owner, cell in reversed(cells) if cell}
        filled[column] = pd.array([cell or first.get(owner, "") for owner, cell in cells], dtype="str")
    return runs.assign(**filled)


def cells_of(runs: pd.DataFrame, *columns: str) -> list[tuple[str, ...]]:
    """Row by row. A design is so small that pandas would spend far longer on each step than a loop does."""
    return list(zip(*(runs[name].tolist() for name in columns), strict=True))


def groups_in(cell: str) -> frozenset[str]:
    """The groups that a ``control_group`` cell names; none means all."""
    return frozenset(group.strip() for group in cell.split(";")) - {""}


def check_runs(runs: pd.DataFrame, origin: str) -> None:
    rows = cells_of(runs, "role", "bait", "bait_protein", "control_group")
    if not {role for role, *_ in rows} <= {"bait", "control"}:
        raise ValueError("a role is 'bait' or 'control'")
    baits = [row[1:] for row in rows if row[0] == "bait"]
    _require_agreement(baits, ("bait", "bait_protein", "control_group"), origin)
    named = frozenset[str]().union(*map(groups_in, {cell for role, *_, cell in rows if role == "control"}))
    for bait, _, cell in baits if named else ():
        if unknown := groups_in(cell) - named:
            raise IncompatibleDataError(
                f"{origin}: bait '{bait}' uses the control_group {listed(sorted(unknown))}, which has no "
                f"control run. The controls' groups are {listed(sorted(named))}."
            )


def describe_runs(runs: pd.DataFrame) -> str:
    """The design as understood, in a sentence."""
    baits = Counter(bait for bait, role in cells_of(runs, "bait", "role") if role == "bait")
    shown = ", ".join(f"{bait} ({counted(baits[bait], 'run')})" for bait in sorted(baits)[:12])
    rest = f" and {len(baits) - 12:,} more" if len(baits) > 12 else ""
    controls = counted(len(runs) - baits.total(), "control run")
    return f"{controls} and {counted(len(baits), 'bait')}{': ' * bool(shown)}{shown}{rest}."


def _require_agreement(rows: list[tuple[str, ...]], columns: tuple[str, ...], origin: str) -> None:
    """Rows that share their first cell must share all."""
    key, firsts = columns[0], dict[str, tuple[str, ...]]()
    for row in rows:
        if (first := firsts.setdefault(row[0], row)) != row:
            column, *cells = next(each for each in zip(columns, first, row, strict=True) if each[1] != each[2])
            raise IncompatibleDataError(
                f"{origin}: the rows of {key} '{row[0]}' disagree on '{column}': "
                f"{listed(cells)}. Make them agree, or name the {key}s apart"
                + (", as -split_by does by a column of conditions." if key == "bait" else ".")
            )
