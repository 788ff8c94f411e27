"""A table of scores beside its study: what the report and the exports both start from."""

from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.scores_table import read_scores_table
from apms_tools.messages import counted, listed
from apms_tools.scoring.table import scores_table
from apms_tools.study import Study
from apms_tools.study.interactions import locate

UNNAMED_METHOD = "another program"
_NUMBER = r"-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d{1,3})?"
"""As our tools write one. ``007`` and ``2310009E13`` are names."""


def read_scores_of(study: Study, path: Path) -> pd.DataFrame:
    """The scores, with further columns typed where every cell is a number, or a boolean."""
    scores = read_scores_table(path)
    for name in scores.columns.difference(["method", "bait", "prey", "gene"]):
        if scores[name].dtype != "str":
            continue
        cells = scores[name][scores[name] != ""]
        if len(cells) and cells.isin(["true", "false"]).all():
            scores[name] = scores[name] == "true"
        elif len(cells) and cells.str.fullmatch(_NUMBER).all():
            scores[name] = cells.astype(np.float64)
    return completed(study, scores, str(path))


def no_scores(study: Study) -> pd.DataFrame:
    nothing = np.zeros(0, int)
    return scores_table(study, "", nothing, nothing, {"score": np.zeros(0), "significant": np.zeros(0, bool)})


def completed(study: Study, scores: pd.DataFrame, origin: str) -> pd.DataFrame:
    """Sorted by bait and best first, with the standard columns that another program's table lacks."""
    baits, preys = locate(study, scores)
    for kind, places in (("bait", baits), ("prey", preys)):
        if len(unknown := scores[kind][places < 0].unique()):
            raise IncompatibleDataError(
                f"{origin} has {counted(len(unknown), kind)} that the study lacks: {listed(unknown)}. "
                "Give as -in the study that was scored."
            )
    if len(repeats := scores[pd.Series(study.pair_keys(baits, preys)).duplicated().to_numpy()]):
        raise IncompatibleDataError(
            f"{origin} has bait '{repeats['bait'].iloc[0]}' with prey '{repeats['prey'].iloc[0]}' more than once. "
            "Keep one row for each pair, and one table for each method."
        )
    by_pair = np.lexsort((preys, baits))
    score = scores["score"].to_numpy(dtype=np.float64)[by_pair]
    standard = scores_table(study, UNNAMED_METHOD, baits[by_pair], preys[by_pair], {"score": score, "row": by_pair})
    scores = scores.iloc[standard.pop("row")].reset_index(drop=True)
    genes = standard["gene"].mask(standard["gene"] == "", scores.get("gene", ""))
    return standard.assign(**{str(name): column for name, column in scores.items()}).assign(gene=genes)
