"""One immutable study, stored sparsely, and the dense view of one bait with its controls."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats, Ints, positions_in, spans
from apms_tools.errors import IncompatibleDataError
from apms_tools.study.design import check_runs, groups_in
from apms_tools.study.quantities import FURTHER_COLUMNS, PREY_COLUMNS, QUANTITIES, QUANTITY_OF_VALUE

MEASURE_NAMES = {"count": "spectral counts", "intensity": "intensities", "score": "identification scores"}
MEASURES = tuple(MEASURE_NAMES)
_FEW_NAMES = 200


@dataclass(frozen=True, eq=False)
class Study:
    """Three tables, joined by position. Their order never depends on the order of the input.

    runs
        ``run``, ``bait``, ``role``, ``bait_protein``, ``control_group``, ``input_order``, and any other
        column that describes a run, such as ``size_factor``. Sorted by ``run``.
    preys
        ``prey``, ``gene``, ``length``; and, for the compatibility flags alone, ``input_order`` (first
        appearance in the data) and ``listed_order`` (place in the prey file). Sorted by ``prey``.
        It may have the ``PREY_COLUMNS`` too.
    rows
        ``run_index``, ``prey_index``, ``value``, and any other column that describes a detection.
        Sorted by run, then prey. An absent row and a value of 0 both mean "not detected".
        The further ``QUANTITIES`` of a detection stand beside ``value``, and may be above 0 where that is not.
        A method that takes one quantity therefore starts from ``of_value_alone``.
    steps
        What has been done to the values, such as ``{"normalization": "tmm"}``.
    """

    measure: str
    runs: pd.DataFrame
    preys: pd.DataFrame
    rows: pd.DataFrame
    steps: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.measure not in MEASURES:
            raise ValueError(f"unknown measure {self.measure!r}")
        for names in (self.runs["run"], self.preys["prey"]):
            if not (names.is_unique and names.is_monotonic_increasing):
                raise ValueError(f"{names.name} names must be unique and sorted")
        if np.any(np.diff(self.run_index.astype(np.int64) * len(self.preys) + self.prey_index) <= 0):
            raise ValueError("rows must be unique, and sorted by run and prey")
        for name in ("value", *self.further_columns):
            if not np.all(np.isfinite(self.column(name)) & (self.column(name) >= 0)):
                raise ValueError(f"the values of '{name}' must be finite and not negative")
        check_runs(self.runs, "The design")

    @cached_property
    def run_index(self) -> Ints:
        return self.rows["run_index"].to_numpy()

    @cached_property
    def prey_index(self) -> Ints:
        return self.rows["prey_index"].to_numpy()

    def column(self, name: str) -> Floats:
        """Kept once asked for, since pandas takes longer to hand a column over than most callers do with it."""
        if name not in self._columns:
            values = self.rows[name].to_numpy(dtype=np.float64)
            values.flags.writeable = False
            self._columns[name] = values
        return self._columns[name]

    @property
    def quantity(self) -> str:
        """The column to compare runs on: ``normalized`` where there is one."""
        return "normalized" if "normalized" in self.rows else "value"

    @property
    def prey_columns(self) -> list[str]:
        """Those of ``preys`` that a study table has."""
        return ["prey", "gene", "length", *(name for name in PREY_COLUMNS if name in self.preys)]

    @property
    def further_columns(self) -> list[str]:
        return [name for name in FURTHER_COLUMNS if name in self.rows]

    @property
    def quantities(self) -> dict[str, str]:
        """The ``QUANTITIES`` that the study holds, each with its column in ``rows``."""
        own = QUANTITY_OF_VALUE.get(self.measure)
        return {name: "value" if name == own else name for name in QUANTITIES if name == own or name in self.rows}

    @cached_property
    def is_detected(self) -> Bools:
        """The rows in which any quantity is above 0."""
        return is_detected(self.rows)

    @cached_property
    def is_control(self) -> Bools:
        return (self.runs["role"] == "control").to_numpy()

    @cached_property
    def is_empty(self) -> Bools:
        """The runs in which nothing was detected."""
        empty: Bools = np.bincount(self.run_index[self.is_detected], minlength=len(self.runs)) == 0
        return empty

    def runs_with(self, column: str) -> Bools:
        """The runs that have any value above 0 in this column."""
        holds: Bools = np.bincount(self.run_index, self.column(column), len(self.runs)) > 0
        return holds

    @property
    def is_processed(self) -> bool:
        return "normalized" in self.rows or "kept" in self.rows

    @cached_property
    def baits(self) -> tuple[str, ...]:
        """The baits' names, sorted. A bait is referred to by its position here."""
        return tuple(sorted(set(self.runs["bait"][~self.is_control])))

    @cached_property
    def bait_of_run(self) -> Ints:
        """Each run's bait, and -1 for a control."""
        return np.where(self.is_control, -1, pd.Index(self.baits, dtype="str").get_indexer(pd.Index(self.runs["bait"])))

    @cached_property
    def replicates(self) -> Ints:
        """Each bait's number of runs."""
        return np.bincount(self.bait_of_run[~self.is_control], minlength=len(self.baits))

    def of_baits(self, column: str) -> pd.Series:
        """For each bait, a column of ``runs`` on which its runs agree."""
        baits, firsts = np.unique(self.bait_of_run, return_index=True)
        return self.runs[column].iloc[firsts[baits >= 0]]

    def bait_runs(self, bait: int) -> Ints:
        order, starts = self._runs_by_bait
        return order[starts[bait] : starts[bait + 1]]

    def control_runs(self, bait: int) -> Ints:
        """The controls of the bait's ``control_group``."""
        set_of_bait, sets = self.control_sets
        return sets[int(set_of_bait[bait])]

    @cached_property
    def control_sets(self) -> tuple[Ints, list[Ints]]:
        """Which set of controls each bait uses, and the sets: work on controls is done once per set."""
        controls = np.flatnonzero(self.is_control)
        served = [groups_in(cell) for cell in self.runs["control_group"].iloc[controls]]
        set_of_bait, cells = pd.factorize(self.of_baits("control_group"))
        sets = [
            controls[np.array([not (wanted and groups) or bool(wanted & groups) for groups in served], bool)]
            for wanted in map(groups_in, cells)
        ]
        return set_of_bait, sets

    @cached_property
    def rows_per_run(self) -> Ints:
        return np.diff(self._run_starts)

    def rows_of(self, runs: Ints) -> Ints:
        """The positions in ``rows`` of these runs' rows, run after run."""
        return spans(self._run_starts[runs], self.rows_per_run[runs])

    def preys_in(self, runs: Ints) -> Ints:
        """The preys detected in any of these runs, sorted."""
        rows = self.rows_of(runs)
        return np.flatnonzero(np.bincount(self.prey_index[rows], self.is_detected[rows]))

    def matrix(self, preys: Ints, runs: Ints, column: str = "value", *, absent: float = 0.0) -> Floats:
        """Dense preys x runs, each without repeats, in the order asked for."""
        place = np.full(len(self.preys), -1)
        place[preys] = np.arange(len(preys))
        rows = self.rows_of(runs)
        across = np.repeat(np.arange(len(runs)), self.rows_per_run[runs])
        down = place[self.prey_index[rows]]
        # The preys that are not asked for all fall into one more row.
        dense = np.full((len(preys) + 1, len(runs)), absent)
        dense.ravel()[down * len(runs) + across] = self.column(column)[rows]
        return dense[:-1]

    def contrast(self, bait: int, *, kept_only: bool = True) -> "Contrast":
        """One bait with its controls, over the preys seen in any of them that the filter has kept."""
        bait_runs = self.bait_runs(bait)
        runs = np.concatenate([bait_runs, self.control_runs(bait)])
        if kept_only and "kept" in self.rows:
            rows = self.rows_of(bait_runs)
            preys = np.unique(self.prey_index[rows[self._kept[rows]]])
        else:
            preys = self.preys_in(runs)
        return Contrast(self, bait, preys, runs, np.arange(len(runs)) < len(bait_runs))

    def pairs(self, *, kept_only: bool = True) -> tuple[Ints, Ints]:
        """Bait and prey of each pair detected in a bait run and kept by the filter, sorted by both."""
        wanted = self.is_detected & ~self.is_control[self.run_index]
        if kept_only and "kept" in self.rows:
            wanted &= self._kept
        keys = np.sort(self.pair_keys(self.bait_of_run[self.run_index[wanted]], self.prey_index[wanted]))
        keys = keys[np.diff(keys, prepend=-1) > 0]
        baits, preys = np.divmod(keys, max(len(self.preys), 1))
        return baits, preys

    def pair_keys(self, baits: Ints, preys: Ints) -> Ints:
        """One number per pair, ordered as the pairs are. Negative for a control run's bait of -1."""
        return baits.astype(np.int64) * len(self.preys) + preys

    def pair_of_row(self, baits: Ints, preys: Ints) -> Ints:
        """For each row, the position of its pair among these sorted pairs, or -1."""
        of_rows = self.pair_keys(self.bait_of_run[self.run_index], self.prey_index)
        return positions_in(self.pair_keys(baits, preys), of_rows)

    def is_bait_protein(self, baits: Ints, preys: Ints) -> Bools:
        """Whether the prey's accession or gene is the bait's ``bait_protein``, whatever the case."""
        return positions_in(self._own_protein_keys, self.pair_keys(baits, preys)) >= 0

    @property
    def bait_proteins(self) -> tuple[Ints, Ints]:
        """Bait and prey wherever a prey of the study is a bait's own protein."""
        baits, preys = np.divmod(self._own_protein_keys, max(len(self.preys), 1))
        return baits, preys

    def preys_called(self, names: Collection[str]) -> list[tuple[str, int]]:
        """Each of these upper-case names with each prey that has it as an accession or gene."""
        if not (names and len(self.preys)):
            return []
        labels = (self.preys["prey"] + ";" + self.preys["gene"]).reset_index(drop=True)
        if all(map(str.isascii, names)) and len(names) <= _FEW_NAMES:  # one search leaves few labels to take apart
            labels = labels[labels.str.upper().str.contains("|".join(map(re.escape, names)))]
        pairs = zip(labels.index.tolist(), labels.tolist(), strict=True)
        return [(name, prey) for prey, label in pairs for name in sorted(names_in(label)) if name in names]

    def with_runs(self, runs: Ints) -> "Study":
        """Only these runs, and the preys that they have rows for."""
        return self.with_rows(self.rows.iloc[self.rows_of(np.unique(runs))], runs=np.unique(runs))

    def with_rows(self, rows: pd.DataFrame, *, runs: Ints | None = None) -> "Study":
        """The same study with other rows, in any order; preys that have none go."""
        kept_runs = np.arange(len(self.runs)) if runs is None else runs
        used = np.bincount(rows["prey_index"], minlength=len(self.preys)) > 0
        renumbered = without_gaps(rows).assign(
            run_index=np.searchsorted(kept_runs, rows["run_index"]),
            prey_index=(np.cumsum(used) - 1)[rows["prey_index"]],
        )
        return replace(
            self,
            runs=self.runs.iloc[kept_runs].reset_index(drop=True),
            preys=self.preys[used].reset_index(drop=True),
            rows=sorted_rows(renumbered),
        )

    def unprocessed(self) -> "Study":
        """Without normalisation and filter marks. Further quantities stay."""
        rows = self.rows.drop(columns=["normalized", "kept", "drop_reason"], errors="ignore")
        runs = self.runs.drop(columns="size_factor", errors="ignore")
        return replace(self, runs=runs, steps={}).with_rows(rows[self.is_detected])

    def of_value_alone(self) -> "Study":
        """Without further quantities, and without the rows and preys that only they had."""
        if not self.further_columns:
            return self
        rows = self.rows.drop(columns=self.further_columns)
        return self.with_rows(rows[says_something(rows)])

    def with_further_quantities_of(self, whole: "Study", *, adding_rows: bool = True) -> "Study":
        """Undo ``of_value_alone``, for the runs that are left. Without ``adding_rows``, for the rows that are."""
        if not whole.further_columns:
            return self
        keys = ["run_index", "prey_index"]
        own = self.rows.assign(
            prey_index=pd.Index(whole.preys["prey"]).get_indexer(self.preys["prey"])[self.prey_index]
        )
        run_here = pd.Index(self.runs["run"]).get_indexer(whole.runs["run"])[whole.run_index]
        further = whole.rows[[*keys, *whole.further_columns]].assign(run_index=run_here)[run_here >= 0]
        rows = own.merge(further, how="outer" if adding_rows else "left", on=keys)
        rows = rows.fillna({name: 0.0 for name in ("value", "normalized") if name in rows})
        return replace(self, preys=whole.preys, rows=sorted_rows(own)).with_rows(rows)

    def of_quantity(self, name: str) -> "Study":
        """The unprocessed study that has one of its ``quantities`` as ``value``, and no other."""
        values = self.column(self.quantities[name])
        rows = self.rows[["run_index", "prey_index"]].assign(value=values)[values > 0]
        runs = self.runs.drop(columns="size_factor", errors="ignore")
        return Study(QUANTITIES[name].measure, runs, self.preys, sorted_rows(rows)).with_rows(rows)

    def require_controls(self, method: str, at_least: int = 1) -> None:
        """Refuse a study with no bait, or with a bait that has too few controls."""
        self.require_baits(method)
        set_of_bait, sets = self.control_sets
        for number, controls in enumerate(sets):
            if len(controls) < at_least:
                bait = self.baits[int(np.argmax(set_of_bait == number))]
                other = "EnrichmentScore needs only one" if len(controls) else "CompPASSScore needs none"
                raise IncompatibleDataError(
                    f"{method} needs {at_least} or more control runs, but bait '{bait}' has {len(controls)}. "
                    f"Give runs the role 'control' in the design, or use another method: {other}."
                )

    def require_baits(self, method: str) -> None:
        if not self.baits:
            raise IncompatibleDataError(
                f"{method} needs bait runs, but every run is a control. Give runs the role 'bait' in the design."
            )

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        return {}

    @cached_property
    def _runs_by_bait(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.bait_of_run, kind="stable")
        order.flags.writeable = False
        return order, np.searchsorted(self.bait_of_run[order], np.arange(len(self.baits) + 1))

    @cached_property
    def _run_starts(self) -> Ints:
        return np.searchsorted(self.run_index, np.arange(len(self.runs) + 1))

    @cached_property
    def _kept(self) -> Bools:
        return self.rows["kept"].to_numpy(dtype=bool, na_value=False)

    @cached_property
    def _own_protein_keys(self) -> Ints:
        baits_by_name: dict[str, list[int]] = {}
        for bait, protein in enumerate(self.of_baits("bait_protein").tolist()):
            for name in names_in(protein):
                baits_by_name.setdefault(name, []).append(bait)
        keys = {
            bait * len(self.preys) + prey
            for name, prey in self.preys_called(baits_by_name)
            for bait in baits_by_name[name]
        }
        return np.array(sorted(keys), dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Contrast:
    study: Study
    bait: int
    preys: Ints
    runs: Ints
    """The bait's runs, then its controls."""
    is_bait: Bools

    def matrix(self, column: str = "value") -> Floats:
        return self.study.matrix(self.preys, self.runs, column)


def is_detected(rows: pd.DataFrame) -> Bools:
    """Whether any quantity of a row is above 0."""
    detected: Bools = rows["value"].to_numpy() > 0
    for name in rows.columns.intersection(list(QUANTITIES)):
        detected |= rows[name].to_numpy() > 0
    return detected


def says_something(rows: pd.DataFrame) -> Bools:
    """A row without any quantity is still needed where normalisation or the filter has marked it."""
    needed = is_detected(rows)
    if "normalized" in rows:
        needed |= rows["normalized"].to_numpy() > 0
    if "kept" in rows:
        needed |= rows["kept"].to_numpy(dtype=bool, na_value=False)
    return needed


def without_gaps(rows: pd.DataFrame) -> pd.DataFrame:
    """A further quantity that a row does not give was not detected."""
    lacking = [name for name in FURTHER_COLUMNS if name in rows and rows[name].hasnans]
    return rows.fillna(dict.fromkeys(lacking, 0.0)) if lacking else rows


def sorted_rows(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows in a study's order."""
    rows = rows.astype({"run_index": np.int32, "prey_index": np.int32})
    keys = (rows["run_index"].to_numpy(dtype=np.int64) << 32) + rows["prey_index"].to_numpy()
    if np.any(np.diff(keys) < 0):
        rows = rows.iloc[np.argsort(keys, kind="stable")]
    return rows.reset_index(drop=True)


def names_in(label: str) -> set[str]:
    """The names in a label such as ``sp|P04637|P53_HUMAN;TP53``."""
    return {name.strip() for name in re.split("[;|]", label.upper())} - {"", "SP", "TR", "GI", "REF"}
