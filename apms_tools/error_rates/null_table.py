"""The null table: each tested pair's score, and its scores under relabellings of the runs.

bait  prey  observed  relabelling_1  relabelling_2
p53   MDM2  41.2      0.3            0

A bait with fewer relabellings than another leaves its last cells empty.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.error_rates.null import BaitNull, Null
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.formats.tables.table_writing import write_pieces

_FIXED = ("bait", "prey", "observed")


def write_null_table(null: Null, path: Path) -> None:
    names = [f"relabelling_{number + 1}" for number in range(null.width)]

    def piece(block: BaitNull) -> pd.DataFrame:
        fixed = pd.DataFrame({"bait": block.bait, "prey": block.preys, "observed": block.observed})
        scores = pd.DataFrame(block.relabelled, columns=names[: block.relabelled.shape[1]])
        return pd.concat([fixed.astype({"bait": "str"}), scores.reindex(columns=names)], axis="columns")

    write_pieces(map(piece, null.baits), path)


def read_null_table(path: Path) -> Null:
    table = read_table(path, expect=("observed",)).with_headers(_FIXED)
    table.refuse_duplicates(["bait", "prey"], "A null table has one row for each pair.")
    observed = table.numbers("observed", missing=None)
    names = [name for name in table.cells.columns if name not in _FIXED]
    scores = np.empty((len(table), len(names)))
    for column, name in enumerate(names):
        scores[:, column] = table.numbers(name)
    preys = table.names("prey")

    def blocks() -> Iterator[BaitNull]:
        for bait, group in pd.Series(range(len(table))).groupby(table.names("bait")):
            rows = group.to_numpy()
            empty = np.isnan(scores[rows])
            for column in np.flatnonzero(empty.any(axis=0) & ~empty.all(axis=0)):
                faulty = np.isin(np.arange(len(table)), rows[empty[:, column]])
                table.refuse(faulty, names[column], "is empty, though the bait's other preys have a score here.")
            used = scores[rows][:, ~empty.all(axis=0)]
            yield BaitNull(str(bait), pd.Index(preys.iloc[rows]), observed[rows], used)

    return Null(len(names), blocks())
