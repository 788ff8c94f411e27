"""From a study's design to the layout of one comparison, and what to tell of it."""

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.messages import listed, log
from apms_tools.scoring.enrichment.comparison import Layout
from apms_tools.study import Study


def batch_numbers(study: Study) -> Ints | None:
    """Each run's batch. A run that names none is a batch of its own."""
    if "batch" not in study.runs or not (is_named := (study.runs["batch"].fillna("") != "").to_numpy()).any():
        return None
    return np.where(is_named, pd.factorize(study.runs["batch"], sort=True)[0], -1 - np.arange(len(study.runs)))


def layout_of(bait_runs: Ints, other_runs: Ints, batches: Ints | None) -> Layout:
    """Batches count where there are several, and one of them has both sides."""
    runs = np.concatenate([bait_runs, other_runs])
    is_bait = np.arange(len(runs)) < len(bait_runs)
    if batches is None or len(set(batches[runs])) == 1 or is_confounded(bait_runs, other_runs, batches):
        return Layout(is_bait)
    return Layout(is_bait, batches[runs])


def is_confounded(bait_runs: Ints, other_runs: Ints, batches: Ints | None) -> bool:
    return batches is not None and not np.isin(batches[bait_runs], batches[other_runs]).any()


def tell_of_batches(confounded: list[str], used: bool, other_side: str) -> None:
    if used:
        log.info(f"A bait is compared with its {other_side} batch by batch, as far as the batches differ.")
    if confounded:
        log.warning(
            f"No batch holds runs of both the bait and its {other_side}: {listed(confounded)}. The bait is confounded "
            "with the batch, so a difference between batches will look like one that the bait makes. No model can "
            "tell them apart, and the error rate does not cover this. Repeat some runs side by side."
        )
