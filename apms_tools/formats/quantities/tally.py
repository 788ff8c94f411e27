"""Adding up a table's pieces in memory that follows the runs and preys, not the rows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats, Ints

_ROWS_BEFORE_MERGING = 500_000


class Numbering:
    """Numbers names, or rows of them, in order of appearance over all pieces."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, ...], int] = {}

    def __len__(self) -> int:
        return len(self._numbers)

    @property
    def names(self) -> list[tuple[str, ...]]:
        return list(self._numbers)

    def of(self, columns: Sequence[pd.Series], size: int) -> Ints:
        codes = np.zeros(size, np.int64)
        for place, cells in enumerate(columns):
            own, distinct = pd.factorize(cells)
            codes = pd.factorize(codes * len(distinct) + own)[0] if place else own
        # Codes are given in order of appearance, so a name starts where their running maximum rises.
        firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
        names = zip(*(cells.array.take(firsts).tolist() for cells in columns), strict=True) if columns else [()]
        return np.array([self._numbers.setdefault(name, len(self._numbers)) for name in names], np.int64)[codes]


class Tally:
    """For each sample and prey: the sum of its values, the largest, and the smallest above 0."""

    def __init__(self) -> None:
        self._parts: list[tuple[Ints, Floats, Floats, Floats]] = []
        self._waiting, self._merged = 0, 0

    def add(self, samples: Ints, preys: Ints, values: Floats) -> None:
        self._parts.append((preys << 32 | samples, values, values, np.where(values > 0, values, np.inf)))
        self._waiting += len(values)
        if self._waiting > max(_ROWS_BEFORE_MERGING, self._merged):
            self._merge()

    def result(self) -> pd.DataFrame:
        """``sample``, ``prey``, ``sum``, ``most`` and ``least``, sorted by prey."""
        self._merge()
        order = np.argsort(self._parts[0][0])
        keys, sums, most, least = self._parts[0]
        keys, sums, most, least = keys[order], sums[order], most[order], least[order]
        return pd.DataFrame(
            {"sample": keys & (2**32 - 1), "prey": keys >> 32, "sum": sums, "most": most, "least": least}
        )

    def _merge(self) -> None:
        keys, sums, most, least = (np.concatenate(column) for column in zip(*self._parts, strict=True))
        codes, distinct = pd.factorize(keys)
        # Sorted values add up to the same bits in whatever order the rows came.
        order = np.argsort(sums)
        largest, smallest = np.zeros(len(distinct)), np.full(len(distinct), np.inf)
        np.maximum.at(largest, codes, most)
        np.minimum.at(smallest, codes, least)
        self._parts = [
            (distinct, np.bincount(codes[order], sums[order], len(distinct)).astype(float), largest, smallest)
        ]
        self._waiting, self._merged = 0, len(distinct)
