"""Tables of scores to be judged: ours, SAINTexpress's list.txt, or any with a bait, a prey and a score."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.error_rates.calling import adjust
from apms_tools.formats.quantities.protein_rows import require_rows
from apms_tools.formats.tables.table import Table
from apms_tools.formats.tables.table_reading import read_table

_RATES = {"fdr": ("adjusted", "fdr", "BFDR"), "p_value": ("p_value",), "probability": ("probability",)}


def read_rankings(paths: Sequence[Path], *, score_column: str | None, alpha: float) -> dict[str, pd.DataFrame]:
    """Each table under its method's name, or its file's. One that holds several methods is taken apart.

    A table's own calls stand. Without any, its error rates give them at ``alpha``, as FDRAdjust would.
    """
    found, has_column = [], not (score_column and paths)
    for path in paths:
        table = read_table(path, expect=("bait", "prey", "score"))
        require_rows(table)
        has_column = has_column or bool(table.find(score_column or ""))
        methods = table.cells[column] if (column := table.find("method")) else pd.Series("", index=table.cells.index)
        for method in sorted(methods.unique()):
            scores = _ranking(table.where((methods == method).to_numpy()), score_column, alpha)
            found.append((method or path.name, path, scores))
    if score_column and not has_column:
        table.require(score_column)
    uses = Counter(name for name, _, _ in found)
    rankings: dict[str, pd.DataFrame] = {}
    for place, (name, path, scores) in enumerate(found, 1):
        label = name if uses[name] == 1 or name == path.name else f"{name} ({path.name})"
        rankings[f"{label} {place}" if label in rankings else label] = scores
    return rankings


def _ranking(table: Table, score_column: str | None, alpha: float) -> pd.DataFrame:
    candidates = [*filter(None, [score_column]), "score", "SaintScore"]
    score = table.require(*candidates, remedy="Name the column of scores, larger for stronger, with -score_column.")
    scores = pd.DataFrame({"bait": table.names("bait"), "prey": table.names("prey"), "score": table.numbers(score)})
    table.refuse_duplicates(["bait", "prey"], "Keep one row for each pair.")
    if column := table.find("gene", "PreyGene"):
        scores["gene"] = table.cells[column]
    if table.find("mean_bait"):
        scores["mean_bait"] = table.numbers("mean_bait")
    for name in filter(table.find, ("is_bait_protein", "significant")):
        scores[name] = table.booleans(name).to_numpy(dtype=np.bool_, na_value=False)
    for name, spellings in _RATES.items():
        if "significant" not in scores and (column := table.find(*spellings)):
            rates = scores.assign(**{name: table.numbers(column, minimum=0, maximum=1)})
            scores["significant"] = adjust(rates, alpha=alpha)["significant"]
    return scores
