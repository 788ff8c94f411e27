"""A finding is told in a sentence, and kept as rows of the summary table."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd


class Finding(NamedTuple):
    method: str
    check: str
    statistics: Mapping[str, float]
    sentence: str


def summary_table(findings: Iterable[Finding]) -> pd.DataFrame:
    rows = [(each.method, each.check, *item) for each in findings for item in each.statistics.items()]
    return pd.DataFrame(rows, columns=["method", "check", "statistic", "value"]).astype({"value": float})
