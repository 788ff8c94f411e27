"""Reading a table of scores, ours or another program's."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from apms_tools.formats.tables.table_reading import read_table

_TEXT = ("method", "bait", "prey", "gene", "adjustment")
_NUMBERS = ("mean_bait", "mean_control", "log2_fold_change", "score")
_PROBABILITIES = ("p_value", "probability", "fdr", "adjusted")
_BOOLEANS = ("is_bait_protein", "significant")
_KEYS = ("bait", "prey", "score")


def read_scores_table(path: Path, *, require: Sequence[str] = _KEYS, p_column: str | None = None) -> pd.DataFrame:
    """The standard columns typed and under their own names; any other as the text that it is.

    ``p_column`` is a further column of probabilities, which comes back under that spelling. Where nothing is
    required and the table is not ours, only the columns that an adjustment uses are taken for standard ones.
    """
    named = [*require, *([p_column] if p_column else [])]
    found = read_table(path, expect=[*named, *_PROBABILITIES], keep_row_numbers=not require).with_decimal_points()
    if require or all(map(found.find, ("method", *_KEYS))):
        standard = [*_TEXT, *_NUMBERS, *_PROBABILITIES, *_BOOLEANS, "alpha"]
    else:
        standard = [
            "bait",
            *(_KEYS[1:] if all(map(found.find, _KEYS)) else ()),
            *(() if p_column else _PROBABILITIES[:3]),
        ]
    table = found.with_headers([*standard, *named])
    for name in named:
        table.require(name)
    scores = table.cells.copy(deep=False)
    for name in scores.columns.intersection([*standard, *named]):
        if name in (*_PROBABILITIES, p_column):
            scores[name] = table.numbers(name, minimum=0, maximum=1)
        elif name in _NUMBERS or (name == "alpha" and "adjustment" in scores):
            scores[name] = table.numbers(name)
        elif name in _BOOLEANS:
            scores[name] = table.booleans(name).to_numpy(dtype=bool, na_value=False)
    if "method" not in standard:
        scores.attrs["headers"] = dict(zip(scores.columns, found.cells.columns, strict=True))
    return scores


def under_own_headers(scores: pd.DataFrame) -> pd.DataFrame:
    """Another program's table, to be written again, with every header as that program spelled it."""
    return scores.rename(columns=scores.attrs.get("headers", {}))
