"""Which side of a contrast looks like the pull-down: it is the one that has many preys that the other lacks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.quality.runs import unit
from apms_tools.study import Study
from apms_tools.study.bait_names import is_tag
from apms_tools.study.interactions import own_preys
from apms_tools.study.study import names_in

FOLD = 4


class Balance(NamedTuple):
    bait: int
    in_bait: int
    """The preys of which each of the bait's runs has ``FOLD`` times the controls' mean."""
    in_controls: int
    """Likewise the other way round."""
    own_side: int
    """1 if the bait's own protein is higher in its runs; -1 if it, or the protein that the controls are named after,
    is one of the controls' preys; and else 0."""


def balances(study: Study) -> Iterator[Balance]:
    """Of the baits that have controls. The sides are scaled so that the preys seen on both are level at the median."""
    own, floor, preys = own_preys(study), unit(study), np.arange(len(study.preys))
    set_of_bait, sets = study.control_sets
    for number, controls in enumerate(sets):
        if not len(controls := controls[~study.is_empty[controls]]):
            continue
        control_low, control_mean = _low_and_mean(study, preys, controls)
        for bait in np.flatnonzero(set_of_bait == number).tolist():
            runs = study.bait_runs(bait)
            if not len(runs := runs[~study.is_empty[runs]]):
                continue
            low, mean = _low_and_mean(study, preys, runs)
            if not (shared := (mean > 0) & (control_mean > 0)).any():
                continue
            depth = float(np.median(mean[shared] / control_mean[shared]))
            up = low > FOLD * np.maximum(control_mean * depth, floor * max(depth, 1))
            down = control_low > FOLD * np.maximum(mean / depth, floor * max(1 / depth, 1))
            protein = own[bait]
            if protein >= 0 and mean[protein] > 2 * control_mean[protein] * depth:
                own_side = 1
            else:
                own_side = -int((protein >= 0 and down[protein]) or _named_after(study, controls, down))
            yield Balance(bait, int(up.sum()), int(down.sum()), own_side)


def _named_after(study: Study, controls: Ints, preys: Bools) -> bool:
    """A control of GFP is rightly full of it."""
    if not preys.any():
        return False
    names = names_in(";".join(study.runs[["bait", "bait_protein"]].iloc[controls].to_numpy().ravel()))
    held = names_in(";".join(study.preys[["prey", "gene"]][preys].to_numpy().ravel()))
    return not all(map(is_tag, names & held))


def _low_and_mean(study: Study, preys: Ints, runs: Ints) -> tuple[Floats, Floats]:
    matrix = study.matrix(preys, runs).T.copy()
    return matrix.min(axis=0), matrix.mean(axis=0)
