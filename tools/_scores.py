"""A study with its scores, for the tools that take both."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from apms_tools.framework import Arguments

from ._inputs import read_study
from ._shared import ANY_TABLE

if TYPE_CHECKING:
    import pandas as pd

    from apms_tools.study import Study

SCORES = ANY_TABLE
"""The formats of ``-in_scores``. SAINTexpress calls its result list.txt."""


def read_study_with_scores(args: Arguments, paths: Sequence[Path]) -> tuple["Study", list["pd.DataFrame"]]:
    """The study in the measure that the first table was made from, and each table completed from it."""
    from apms_tools.loading.scores import load_with_scores

    def read_as(measure: str) -> "Study":
        return read_study(Arguments({**args, "measure": measure}))

    return load_with_scores(read_as, paths, measure=args["measure"], force=args["force"])
