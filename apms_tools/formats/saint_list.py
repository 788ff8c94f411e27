"""SAINTexpress's list.txt, with its columns and number formats.

Bait  Prey    PreyGene  Spec   SpecSum  AvgSpec  NumReplicates  ctrlCounts  AvgP  ...  BFDR  boosted_by
p53   Q00987  MDM2      12|9   21       10.50    2              0|1|0       1.00  ...  0.00
"""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats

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
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write(_HEADER.format(*(_OF_COUNTS if counts else _OF_INTENSITIES)).replace(" ", "\t"))
        for rows in baits:
            runs = rows.values.shape[1]
            values, controls = (each if counts else np.exp(each) for each in (rows.values, rows.controls))
            cells = ["|".join([value] * runs), value, number, str(runs), "|".join([value] * controls.shape[1])]
            layout = "\t".join(cells + [number] * len(_RESULTS))
            numbers = np.column_stack([values, rows.sums, rows.sums / runs, controls, *map(rows.results.get, _RESULTS)])
            texts = zip(*map(_on_one_line, (rows.preys, rows.genes, rows.boosted_by)), numbers.tolist(), strict=True)
            (bait,) = _on_one_line([rows.bait])
            stream.writelines(
                f"{bait}\t{prey}\t{gene}\t{(layout % tuple(row)).replace('nan', '.')}\t{boosted_by}\n"
                for prey, gene, boosted_by, row in texts
            )


def _on_one_line(names: list[str]) -> list[str]:
    """The format has no quoting."""
    return names if "".join(names).isprintable() else [re.sub(r"[\t\r\n]", " ", name) for name in names]
