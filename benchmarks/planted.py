"""Studies with a known truth, whose noise is no scorer's own."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from apms_tools.evaluation.null_check import mock_study
from apms_tools.simulation.studies import simulate
from apms_tools.study import Study

from . import public_data

Planted = tuple[Study, set[str]]
"""A study of one bait, and its true partners."""


def simulated(seed: int, *, measure: str = "count", distribution: str = "poisson", runs: int = 3) -> Planted:
    study, truth = simulate(measure=measure, distribution=distribution, replicates=runs, controls=runs, seed=seed)
    return study, set(truth["prey"][truth["interactor"]])


def distorted(seed: int, *, noise: str) -> Planted:
    """Simulated counts with heavy tails, or with dropouts and a bait that is twice as deep as its controls."""
    study, partners = simulated(seed)
    rng, values = np.random.default_rng(seed), study.column("value")
    if noise == "heavy tails":
        spread = rng.uniform(0.05, 0.5, len(study.preys))[study.prey_index]
        values = np.round(values * np.exp(np.clip(spread * rng.standard_t(3, len(values)), -4, 4)))
    else:
        seen = np.where(study.is_control[study.run_index], 0.5, 1) * (rng.random(len(values)) > 0.1)
        values = rng.binomial(values.astype(int), seen).astype(np.float64)
    return study.with_rows(study.rows.assign(value=values)[values > 0]), partners


def thinned(seed: int, *, name: str) -> Planted:
    """Six real controls. In the three that stay controls, a tenth of the preys keeps only 5% of its spectra."""
    rng, controls = np.random.default_rng(seed), _controls(name)
    runs = rng.permutation(len(controls.runs)).tolist()
    study = mock_study(controls, (tuple(runs[:3]), tuple(runs[3:6])))
    chosen = rng.random(len(study.preys)) < 0.1
    share = np.where(chosen[study.prey_index] & study.is_control[study.run_index], 0.05, 1)
    values = rng.binomial(study.column("value").astype(int), share).astype(np.float64)
    return replace(study, rows=study.rows.assign(value=values)).unprocessed(), set(study.preys["prey"][chosen])


_controls = cache(public_data.controls)
SCENARIOS: dict[str, Callable[[int], Planted]] = {
    "simulated: Poisson": simulated,
    "simulated: negative binomial": partial(simulated, distribution="negative_binomial"),
    "simulated: the same, 2 against 2": partial(simulated, distribution="negative_binomial", runs=2),
    "simulated: heavy tails": partial(distorted, noise="heavy tails"),
    "simulated: dropouts, shallow controls": partial(distorted, noise="dropouts"),
    "simulated: intensities": partial(simulated, measure="intensity"),
    "simulated: Mascot-like scores": partial(simulated, measure="score"),
    **{f"planted in {name}'s controls": partial(thinned, name=name) for name in ("tip49", "hippo", "gfp_ap")},
}
