"""The public Python API. Everything else in the package may change between releases."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from apms_tools import pipeline
from apms_tools.errors import ParameterError
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.study_table import study_frame
from apms_tools.loading.studies import load_study
from apms_tools.study import Study
from apms_tools.study.study import MEASURES

File = str | PathLike[str]


def read_study(
    files: File | Sequence[File], design: File | None = None, *, preys: File | None = None, measure: str = "auto"
) -> Study:
    """What the tools' ``-in``, ``-design``, ``-preys`` and ``-measure`` read. The result's fields are private."""
    paths = [Path(each) for each in ([files] if isinstance(files, str | PathLike) else files)]
    if not paths or measure not in ("auto", *MEASURES):
        raise ParameterError("read_study needs at least one file, and a measure of auto, count, intensity or score.")
    return load_study(
        paths, Path(design) if design else None, Path(preys) if preys else None, ReadOptions(measure=measure)
    )


def study_table(study: Study) -> pd.DataFrame:
    """The table that APMSImport writes."""
    return study_frame(study)


def find_interactors(
    study: Study, *, method: str = "auto", adjustment: str = "auto", alpha: float = 0.05
) -> pd.DataFrame:
    """The table that APMSPipeline writes with these options."""
    method = pipeline.choose_method(study) if method == "auto" else method
    plan = pipeline.default_plan(method, adjustment=adjustment, alpha=alpha, study=study)
    return pipeline.analyse(study, plan).scores
