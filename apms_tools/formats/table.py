"""A table as it was read: every cell is text, and every row knows its line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.errors import CorruptInputError, IncompatibleDataError
from apms_tools.messages import listed, suggestion

_MISSING = ["", "na", "nan", "n/a", "null"]
_NUMBER = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"


def header_key(name: str) -> str:
    """What is left of a header when case, spaces and punctuation between words are ignored."""
    return re.sub(r"[\s_.-]+", "_", name.strip().lower())


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    cells: pd.DataFrame
    """Trimmed text under the headers as written."""
    lines: Ints

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, *names: str) -> str | None:
        """The header of the first of these columns that the table has, however it is spelled."""
        for name in names:
            if name in self.cells:
                return name
            if header_key(name) in self._headers:
                return self._headers[header_key(name)]
        return None

    def require(self, *names: str, remedy: str = "") -> str:
        found = self.find(*names)
        if found is None:
            raise IncompatibleDataError(
                f"{self.path} has no column '{names[0]}'; its columns are {listed(self.cells.columns)}."
                f"{suggestion(names[0], self.cells.columns)} {remedy}".rstrip()
            )
        return found

    def names(self, column: str) -> pd.Series:
        """A column of identifiers, none of which may be empty."""
        cells = self.cells[self.require(column)]
        self.refuse((cells == "").to_numpy(), column, "is empty. Fill it in, or remove the row.")
        return cells

    def numbers(
        self,
        column: str,
        *,
        missing: float | None = np.nan,
        minimum: float = -np.inf,
        maximum: float = np.inf,
    ) -> Floats:
        """Finite numbers. An empty cell becomes ``missing``, or is an error if that is None."""
        cells = self.cells[self.require(column)]
        try:
            text = pa.array(cells)
            numbers = pc.cast(pc.if_else(pc.equal(text, ""), None, text), pa.float64())
        except pa.ArrowInvalid:
            absent = cells.str.lower().isin(_MISSING)
            self.refuse((~absent & ~cells.str.fullmatch(_NUMBER)).to_numpy(), column, "is not a number.")
            numbers = pc.cast(pa.array(cells.mask(absent).str.removeprefix("+")), pa.float64())
        values: Floats = numbers.to_numpy(zero_copy_only=False)
        self.refuse(np.isinf(values), column, "is not finite. Correct it, or leave it empty.")
        self.refuse(values < minimum, column, f"is below {minimum:g}. Correct it.")
        self.refuse(values > maximum, column, f"is above {maximum:g}. Correct it.")
        if missing is None:
            self.refuse(np.isnan(values), column, "must be a number. Fill it in, or remove the row.")
            return values
        return np.where(np.isnan(values), missing, values)

    def booleans(self, column: str) -> pd.Series:
        """``true`` or ``false``; an empty cell is missing."""
        cells = self.cells[self.require(column)].str.lower()
        self.refuse((~cells.isin(["true", "false", ""])).to_numpy(), column, "is neither true nor false.")
        return (cells == "true").astype("boolean").mask(cells == "")

    def refuse(self, faulty: Bools, column: str, problem: str) -> None:
        """Raise for the faulty rows, if there are any: ``problem`` continues "the cell ..."."""
        if not faulty.any():
            return
        rows = np.flatnonzero(faulty)
        cell = self.cells[self.require(column)].iloc[rows[0]]
        others = ", ".join(map(str, self.lines[rows[1:6]])) + (", ..." if len(rows) > 6 else "")
        raise CorruptInputError(
            f"{self.path}, line {self.lines[rows[0]]}, column '{column}': "
            + (f"'{cell[:80]}'" if cell else "the cell")
            + f" {problem}"
            + (f" The same goes for line {others}." if others else "")
        )

    def refuse_duplicates(self, columns: Sequence[str], remedy: str) -> None:
        keys = np.zeros(len(self), np.int64)
        for column in columns:
            codes, values = pd.factorize(self.cells[self.require(column)])
            keys = keys * len(values) + codes
        if np.all(np.diff(np.sort(keys)) > 0):
            return
        repeats = np.flatnonzero(pd.Series(keys).duplicated())
        lines = " and ".join(map(str, self.lines[keys == keys[repeats[0]]][:5]))
        shared = ", ".join(f"{name} '{self.cells[self.require(name)].iloc[repeats[0]]}'" for name in columns)
        more = f" {len(repeats):,} rows in all are repeats." if len(repeats) > 1 else ""
        raise CorruptInputError(f"{self.path}, lines {lines} have the same {shared}.{more} {remedy}")

    def where(self, wanted: Bools) -> "Table":
        return Table(self.path, self.cells[wanted].reset_index(drop=True), self.lines[wanted])

    def with_headers(self, names: Sequence[str]) -> "Table":
        """The same table, with these columns spelled exactly so where it has them."""
        renamed = {found: name for name in names if (found := self.find(name))}
        return Table(self.path, self.cells.rename(columns=renamed), self.lines)

    @cached_property
    def _headers(self) -> dict[str, str]:
        return {header_key(name): name for name in reversed(self.cells.columns)}
