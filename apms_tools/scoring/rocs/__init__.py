"""ROCS (Dazard, Saha and Ewing 2012): keep the reproducible runs, then score how often each prey comes back."""

from apms_tools.scoring.rocs.analysis import analyse, score
from apms_tools.scoring.rocs.cleaning import cleaned_study
from apms_tools.scoring.rocs.groups import find_groups
from apms_tools.scoring.rocs.tables import (
    inclusion_curves,
    report_specific,
    report_stability,
    reproducibility_curves,
    run_table,
    stability_curves,
    stage_table,
)

__all__ = [
    "analyse",
    "cleaned_study",
    "find_groups",
    "inclusion_curves",
    "report_specific",
    "report_stability",
    "reproducibility_curves",
    "run_table",
    "score",
    "stability_curves",
    "stage_table",
]
