"""Reading a table of scores, ours or another program's."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from apms_tools.formats.table_reading import read_table

_TEXT = ("method", "bait", "prey", "gene", "adjustment")
_NUMBERS = ("mean_bait", "mean_control", "log2_fold_change", "score")
_PROBABILITIES = ("p_value", "probability", "fdr", "adjusted")
_BOOLEANS = ("is_bait_protein", "significant")


def read_scores_table(
    path: Path, *, require: Sequence[str] = ("bait", "prey", "score"), p_column: str | None = None
) -> pd.DataFrame:
    """The standard columns typed and under their own names; any other as the text that it is.

    ``p_column`` is a further column of probabilities, which comes back under that spelling.
    """
    named = [*require, *([p_column] if p_column else [])]
    standard = (*_TEXT, *_NUMBERS, *_PROBABILITIES, *_BOOLEANS)
    table = read_table(path, expect=[*named, *_PROBABILITIES]).with_headers([*standard, *named])
    for name in named:
        table.require(name)
    scores = table.cells.copy(deep=False)
    for name in scores.columns:
        if name in (*_PROBABILITIES, p_column):
            scores[name] = table.numbers(name, minimum=0, maximum=1)
        elif name in _NUMBERS or (name == "alpha" and "adjustment" in scores):
            scores[name] = table.numbers(name)
        elif name in _BOOLEANS:
            scores[name] = table.booleans(name).to_numpy(dtype=bool, na_value=False)
    return scores
