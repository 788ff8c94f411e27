"""SAINTexpress's list.txt, with its columns and number formats.

Bait  Prey    PreyGene  Spec   SpecSum  AvgSpec  NumReplicates  ctrlCounts  AvgP  ...  BFDR  boosted_by
p53   Q00987  MDM2      12|9   21       10.50    2              0|1|0       1.00  ...  0.00
"""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats
from apms_tools.formats.tables.table_writing import warn_of_formulas

_HEADER = (
    "Bait Prey PreyGene {} NumReplicates {} AvgP MaxP TopoAvgP TopoMaxP SaintScore {} FoldChange BFDR boosted_by\n"
)
_OF_COUNTS = ("Spec SpecSum AvgSpec", "ctrlCounts", "logOddsScore")
_OF_INTENSITIES = ("Intensity IntensitySum AvgIntensity", "ctrlIntensity", "OddsScore")
_RESULTS = ("avg_p", "max_p", "topo_avg_p", "topo_max_p", "score", "log_odds", "fold_change", "fdr")


class BaitRows(NamedTuple):
    bait: str
    preys: list[str]
    genes: list[str]
    values: Floats
    """Preys x runs, like the controls: counts, or standardised log intensities with NaN for a missing one."""
    controls: Floats
    sums: Floats
    results: Mapping[str, Floats]
    boosted_by: list[str]


def write_saint_list(baits: Iterable[BaitRows], path: Path, *, counts: bool) -> None:
    value, number = ("%d", "%.2f") if counts else ("%.3f", "%.3f")
    names: set[str] = set()
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write(_HEADER.format(*(_OF_COUNTS if counts else _OF_INTENSITIES)).replace(" ", "\t"))
        for rows in baits:
            names.update([rows.bait], rows.preys, rows.genes)
            size, runs = rows.values.shape
            values, controls = (each if counts else np.exp(each) for each in (rows.values, rows.controls))
            columns = (
                _on_one_line([rows.bait]) * size,
                _on_one_line(rows.preys),
                _on_one_line(rows.genes),
                _joined(values, value, "|"),
                _joined(rows.sums[:, None], value),
                _joined(rows.sums[:, None] / runs, number),
                [str(runs)] * size,
                _joined(controls, value, "|"),
                _joined(np.column_stack([rows.results[name] for name in _RESULTS]), number),
                _on_one_line(rows.boosted_by),
            )
            stream.write("".join(["\t".join(cells) + "\n" for cells in zip(*columns, strict=True)]))
    warn_of_formulas(names, path.name)


def _joined(numbers: Floats, layout: str, separator: str = "\t") -> list[str]:
    """Each row as text. Most numbers recur, so each is formatted once."""
    place, distinct = pd.factorize(numbers.ravel())
    texts = np.array([*(layout % each for each in distinct.tolist()), "."], object)  # NaN has the place -1.
    return list(map(separator.join, texts[place].reshape(numbers.shape).tolist()))


def _on_one_line(names: list[str]) -> list[str]:
    """The format has no quoting."""
    return names if "".join(names).isprintable() else [re.sub(r"[\t\r\n]", " ", name) for name in names]
