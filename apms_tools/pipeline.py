"""The whole chain in memory: choose the steps, then normalise, filter, score and adjust."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

import pandas as pd

from apms_tools.error_rates.calling import adjust
from apms_tools.errors import ParameterError
from apms_tools.preprocessing.filtering import filter_study
from apms_tools.preprocessing.normalization import normalize
from apms_tools.study import Study

Options = Mapping[str, Any]


@dataclass(frozen=True)
class Plan:
    """Each step's keyword arguments. A step whose options are None is left out."""

    method: str
    """The name of a module in ``apms_tools.scoring``."""
    scoring: Options = field(default_factory=dict)
    normalization: Options | None = None
    filtering: Options | None = None
    adjustment: Options = field(default_factory=dict)
    relabelling: Options = field(default_factory=dict)


class Analysis(NamedTuple):
    plan: Plan
    study: Study
    """As the scorer saw it."""
    scores: pd.DataFrame


def default_plan(method: str, *, adjustment: str = "auto", alpha: float = 0.05) -> Plan:
    """TSPM gets apmsWAPP's preprocessing, blind to the labels for Westfall-Young. The others need none."""
    adjusting = {"method": adjustment, "alpha": alpha}
    if method != "tspm":
        return Plan(method, adjustment=adjusting)
    blind = adjustment == "westfall_young"
    normalization = {"method": "tmm", "scope": "study" if blind else "group"}
    return Plan(method, {}, normalization, {"method": "variance", "skip_biological": blind}, adjusting)


def analyse(study: Study, plan: Plan) -> Analysis:
    scorer = import_module(f"apms_tools.scoring.{plan.method}")
    relabels = plan.adjustment.get("method") == "westfall_young"
    if relabels and not hasattr(scorer, "null"):
        raise ParameterError(f"westfall_young works with the methods tspm and saint, not with {plan.method}.")
    if plan.normalization is not None:
        study = normalize(study, **plan.normalization)
    if plan.filtering is not None:
        study = filter_study(study, **plan.filtering)
    scores = scorer.score(study, **plan.scoring)
    null = scorer.null(study, **plan.scoring, **plan.relabelling) if relabels else None
    return Analysis(plan, study, adjust(scores, **plan.adjustment, null=null))
