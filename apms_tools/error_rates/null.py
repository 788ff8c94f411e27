"""Scores under relabellings of the runs: what a scorer hands to Westfall-Young."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from apms_tools.arrays import Floats


class BaitNull(NamedTuple):
    bait: str
    preys: pd.Index
    observed: Floats
    relabelled: Floats
    """Preys x relabellings."""


class Null(NamedTuple):
    width: int
    """The most relabellings that any bait has."""
    baits: Iterator[BaitNull]
    """Can be gone through once: all baits together may not fit in memory."""
