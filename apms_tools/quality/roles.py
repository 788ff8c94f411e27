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
    finds_own_protein: bool
    """It is twice as high in the bait's runs."""
    named: str
    """Of the controls' preys, the bait's own protein or one that the controls are named after; or empty."""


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
            finds_own = own[bait] >= 0 and mean[own[bait]] > 2 * control_mean[own[bait]] * depth
            named = "" if finds_own or not down.any() else _named_among(study, down, runs, controls)
            yield Balance(bait, int(up.sum()), int(down.sum()), bool(finds_own), named)


def _named_among(study: Study, preys: Bools, runs: Ints, controls: Ints) -> str:
    """No tag counts: a control of GFP is rightly full of it."""
    cells = [
        study.runs["bait_protein"].iloc[runs[0]],
        *study.runs[["bait", "bait_protein"]].iloc[controls].to_numpy().flat,
    ]
    names = {name for name in names_in(";".join(cells)) if not is_tag(name)}
    return min((name for name, prey in study.preys_called(names) if preys[prey]), default="")


def _low_and_mean(study: Study, preys: Ints, runs: Ints) -> tuple[Floats, Floats]:
    matrix = study.matrix(preys, runs).T.copy()
    return matrix.min(axis=0), matrix.mean(axis=0)
