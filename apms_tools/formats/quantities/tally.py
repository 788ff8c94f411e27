"""Adding up a table's pieces in memory that follows the runs and preys, not the rows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from apms_tools.arrays import Floats, Ints

_ROWS_BEFORE_MERGING = 500_000
_BETWEEN = "\x1f"


class Numbering:
    """Numbers names, or rows of them, in order of appearance over all pieces."""

    def __init__(self) -> None:
        self._known = pa.array([], pa.large_string())

    def __len__(self) -> int:
        return len(self._known)

    @property
    def names(self) -> list[tuple[str, ...]]:
        return [tuple(name.split(_BETWEEN)) for name in self._known.to_pylist()]

    def of(self, columns: Sequence[pd.Series]) -> Ints:
        names, *others = (pa.array(cells, pa.large_string()) for cells in columns)
        if others:
            names = pc.binary_join_element_wise(names, *others, pa.scalar(_BETWEEN, pa.large_string()))
        if (numbers := pc.index_in(names, self._known)).null_count:
            self._known = pa.concat_arrays([self._known, pc.unique(names.filter(numbers.is_null()))])
            numbers = pc.index_in(names, self._known)
        return np.asarray(numbers, np.int64)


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
