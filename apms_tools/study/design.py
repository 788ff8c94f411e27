"""The design: which run is which."""

from dataclasses import dataclass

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
        _require_agreement(self.rows, "run", RUN_COLUMNS[1:], self.origin)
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
        runs = self.rows.drop_duplicates("run").set_index("run", drop=False)
        fractions = self.rows[self.rows.duplicated("run", keep=False)]
        if len(fractions):
            for column in runs.columns.difference(list(RUN_COLUMNS)):
                joined = fractions.groupby("run")[column].agg(lambda cells: ";".join(sorted(set(cells) - {""})))
                runs.loc[joined.index, column] = joined
        runs = runs.reset_index(drop=True).assign(input_order=range(len(runs)))
        return runs.sort_values("run", ignore_index=True)


def filled_in(runs: pd.DataFrame) -> pd.DataFrame:
    """What is typed once holds for all the rows of a bait, or of a control run."""
    owners = [runs["role"], runs["bait"].where(runs["role"] == "bait", runs["run"])]
    for column in ("bait_protein", "control_group"):
        cells = runs[column].mask(runs[column] == "") if column in runs else None
        filled = "" if cells is None else cells.fillna(cells.groupby(owners).transform("first")).fillna("")
        runs = runs.assign(**{column: filled})
    return runs


def groups_in(cell: str) -> frozenset[str]:
    """The groups that a ``control_group`` cell names; none means all."""
    return frozenset(group.strip() for group in cell.split(";")) - {""}


def check_runs(runs: pd.DataFrame, origin: str) -> None:
    if not runs["role"].isin(["bait", "control"]).all():
        raise ValueError("a role is 'bait' or 'control'")
    baits = runs[runs["role"] == "bait"]
    _require_agreement(baits, "bait", ("bait_protein", "control_group"), origin)
    offered = [groups_in(cell) for cell in runs["control_group"][runs["role"] == "control"].unique()]
    named = frozenset[str]().union(*offered)
    firsts = baits.drop_duplicates("control_group")
    for bait, cell in zip(firsts["bait"], firsts["control_group"], strict=True):
        if named and (unknown := groups_in(cell) - named):
            raise IncompatibleDataError(
                f"{origin}: bait '{bait}' uses the control_group {listed(sorted(unknown))}, which has no "
                f"control run. The controls' groups are {listed(sorted(named))}."
            )


def describe_runs(runs: pd.DataFrame) -> str:
    """The design as understood, in a sentence."""
    baits = runs["bait"][runs["role"] == "bait"].value_counts().sort_index()
    shown = ", ".join(f"{bait} ({counted(size, 'run')})" for bait, size in baits.head(12).items())
    rest = f" and {len(baits) - 12:,} more" if len(baits) > 12 else ""
    controls = counted(int((runs["role"] == "control").sum()), "control run")
    return f"{controls} and {counted(len(baits), 'bait')}{': ' * bool(shown)}{shown}{rest}."


def _require_agreement(rows: pd.DataFrame, key: str, columns: tuple[str, ...], origin: str) -> None:
    names = rows[key].tolist()
    for column in columns:
        first: dict[str, str] = {}
        for name, cell in zip(names, rows[column].tolist(), strict=True):
            if first.setdefault(name, cell) != cell:
                raise IncompatibleDataError(
                    f"{origin}: the rows of {key} '{name}' disagree on '{column}': "
                    f"{listed([first[name], cell])}. Make them agree, or name the {key}s apart"
                    + (", as -split_by does by a column of conditions." if key == "bait" else ".")
                )
