"""From a fit to the scores table, and to the scores under relabelled runs."""

from typing import Any

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats
from apms_tools.error_rates.null import Null
from apms_tools.messages import counted, log
from apms_tools.scoring.relabelling import relabelled_null
from apms_tools.scoring.saint.fitting import Fit, blanked, fit
from apms_tools.scoring.table import scores_table
from apms_tools.study import Contrast, Study

_CELLS_AT_ONCE = 500_000


def score(study: Study, **options: Any) -> pd.DataFrame:
    """``score`` and ``probability`` are SaintScore, and ``fdr`` is BFDR. The options are those of ``fit``."""
    return scores_of(fit(study, **options))


def null(study: Study, *, permutations: int = 1000, seed: int = 1, threads: int = 1, **options: Any) -> Null:
    """The scores under relabellings. Takes ``score``'s options too."""
    return null_of(fit(study, threads=threads, **options), permutations=permutations, seed=seed, threads=threads)


def scores_of(fitted: Fit) -> pd.DataFrame:
    columns = {name: each for name, each in fitted.results.items() if fitted.steps or not name.startswith("topo_")}
    preys = [bait.preys[bait.scored] for bait in fitted.baits]
    baits = np.repeat(np.arange(len(preys)), [len(each) for each in preys])
    log.info(f"Scored {counted(len(baits), 'bait-prey pair')}.")
    columns["probability"] = columns["score"]
    return scores_table(fitted.study, "saint", baits, np.concatenate(preys), columns)


def null_of(fitted: Fit, *, permutations: int, seed: int, threads: int) -> Null:
    """What belongs to one prey is estimated afresh; what the whole study shares, such as the prior, stays fixed."""

    def rescore(contrast: Contrast, labellings: Bools) -> Floats:
        bait = fitted.baits[contrast.bait]
        study, preys = fitted.study, np.union1d(contrast.preys, fitted.bystanders)
        tested, bystander = np.isin(preys, contrast.preys), np.isin(preys, fitted.bystanders)
        values = study.matrix(preys, contrast.runs, study.quantity)
        detected = (study.matrix(preys, contrast.runs) > 0) & tested[:, None]
        in_bait = blanked(values, preys, bait.own)
        real = in_bait[:, contrast.is_bait]
        scores = np.zeros((len(labellings), len(values)))
        # Without links a prey's score is its own affair, so many labellings go through the model as one long table.
        step = max(1, _CELLS_AT_ONCE // max(values.size, 1)) if fitted.links is None else 1
        for start in range(0, len(labellings), step):
            marks = labellings[start : start + step]
            as_bait, as_controls = (np.nonzero(side)[1].reshape(len(marks), -1) for side in (marks, ~marks))
            labelling, seen = np.nonzero(detected.T[as_bait].any(axis=1) | bystander)
            sides = in_bait[seen[:, None], as_bait[labelling]], values[seen[:, None], as_controls[labelling]]
            evidence = bait.model.evidence(preys[seen], *sides, real[seen])
            scores[start + labelling, seen] = fitted.columns(preys[seen], evidence)["score"]
        return scores.T[tested]

    return relabelled_null(fitted.study, rescore, permutations=permutations, seed=seed, threads=threads)
