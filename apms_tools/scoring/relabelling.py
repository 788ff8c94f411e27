"""Scoring a study again with its runs relabelled, for Westfall-Young."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats
from apms_tools.error_rates.null import BaitNull, Null
from apms_tools.messages import log
from apms_tools.parallel import map_threads
from apms_tools.study import Contrast, Study

Rescore = Callable[[Contrast, Bools], Floats]
"""Takes labellings x runs, true for a bait run, the real labelling first. Returns preys x labellings."""


def labellings(bait_runs: int, runs: int, most: int, rng: np.random.Generator) -> Bools:
    """The real labelling, which marks the first runs; then every other one, or ``most`` different ones."""
    real = tuple(range(bait_runs))
    if math.comb(runs, bait_runs) - 1 <= most:
        chosen = list(combinations(range(runs), bait_runs))
    else:
        drawn = {real: None}
        while len(drawn) <= most:
            picks = np.sort(rng.random((most, runs)).argsort(axis=1)[:, :bait_runs], axis=1)
            drawn |= dict.fromkeys(map(tuple, picks.tolist()))
        chosen = list(drawn)[: most + 1]
    marks = np.zeros((len(chosen), runs), bool)
    np.put_along_axis(marks, np.array(chosen), True, axis=1)
    return marks


def relabelled_null(study: Study, rescore: Rescore, *, permutations: int, seed: int, threads: int) -> Null:
    """Size factors and the kept preys stay fixed. Baits are computed as they are asked for."""
    if is_label_aware(study):
        log.warning(
            "The input was normalised or filtered with knowledge of which runs are controls, so Westfall-Young "
            "will call too much. Use APMSNormalize -scope study and APMSFilter -skip_biological."
        )

    def one_bait(bait: int) -> BaitNull:
        contrast = study.contrast(bait)
        # A fresh generator each time: a bait's result depends on neither threads nor other baits.
        marks = labellings(study.replicates[bait], len(contrast.runs), permutations, np.random.default_rng(seed))
        scores = rescore(contrast, marks)
        preys = pd.Index(study.preys["prey"].iloc[contrast.preys])
        return BaitNull(study.baits[bait], preys, scores[:, 0], scores[:, 1:])

    possible = (math.comb(n + len(study.control_runs(bait)), n) for bait, n in enumerate(study.replicates.tolist()))
    blocks = map_threads(one_bait, range(len(study.baits)), threads=threads, label="Relabelling")
    return Null(min(max(possible) - 1, permutations), blocks)


def is_label_aware(study: Study) -> bool:
    return study.steps.get("normalization_scope") == "group" or "biological" in study.steps.get("filter", "")
