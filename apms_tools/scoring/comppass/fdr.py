"""The FDR of a score: how many pairs reach it by chance, over how many do."""

import math
from collections.abc import Callable

import numpy as np

from apms_tools.arrays import Floats, Ints, count_reaching
from apms_tools.parallel import map_threads
from apms_tools.scoring.comppass import chance
from apms_tools.scoring.comppass.chance import Rows
from apms_tools.scoring.comppass.statistics import Pairs
from apms_tools.study import Study

Scorer = Callable[[Rows, Ints], tuple[Pairs, dict[str, Floats]]]
"""Takes detections, and each run's bait."""

_SET_ASIDE_AT = 0.05
_ROUNDS = 4
_FEWEST_DRAWS = 10
_MOST_DRAWS = 200
_DRAWN_PER_ROUND = 2_000_000
"""Detections or spectra. A large study needs few draws, because each yields many scores."""


def reaching(thresholds: Floats, scores: Floats) -> Ints:
    """How many scores reach each threshold, to within rounding."""
    return count_reaching(scores, thresholds * (1 - 1e-9))


def step_down(scores: Floats, by_chance: Floats, earlier: Floats) -> Floats:
    """For ascending scores: chance's number over the real one, at its best for any lower threshold.

    A pair that an earlier round set aside keeps its value, and no weaker pair gets a lower one.
    """
    fdr = np.minimum.accumulate(np.minimum(by_chance / reaching(scores, scores), 1))
    return np.maximum.accumulate(np.where(earlier <= _SET_ASIDE_AT, earlier, fdr)[::-1])[::-1]


def estimate_fdr(
    study: Study, rows: Rows, pairs: Pairs, scores: Floats, scorer: Scorer, *, seed: int, threads: int
) -> Floats:
    """Scores grow with the number of runs, so a bait is compared only with those that have as many.

    Real partners score high wherever chance puts them, so each round draws without those found so far.
    """
    order = np.argsort(scores)
    classes = {n: order[pairs.replicates[order] == n] for n in np.flatnonzero(np.bincount(pairs.replicates)).tolist()}
    # Shuffling tells nothing about a bait that has one run.
    redrawn = [n for n in classes if n == 1 and study.measure == "count"]
    shuffled = [n for n in classes if n not in redrawn]
    fdr, found = np.ones(len(scores)), 0
    for _ in range(_ROUNDS):
        pool = rows.where((fdr > _SET_ASIDE_AT)[pairs.pair])
        for sizes in filter(None, (shuffled, redrawn)):
            draws, studies = _draw(study, pool, scorer, sizes is redrawn, seed, threads)
            for n in sizes:
                ascending = scores[classes[n]]
                reached = reaching(ascending, np.concatenate([drawn[runs == n] for drawn, runs in draws]))
                # Chance is granted one more pair: few draws, or few ways to group the runs, prove no FDR of 0.
                ways = math.inf if n in redrawn else math.comb(int(study.replicates.sum()), n) // len(study.baits)
                fdr[classes[n]] = step_down(ascending, reached / studies + 1 / min(studies, ways), fdr[classes[n]])
        before, found = found, int(np.sum(fdr <= _SET_ASIDE_AT))
        if found <= 1.05 * before or found == len(fdr):
            break
    return fdr


def _draw(
    study: Study, pool: Rows, scorer: Scorer, redraw: bool, seed: int, threads: int
) -> tuple[list[tuple[Floats, Ints]], float]:
    """Each draw's scores and numbers of runs, and how many studies they amount to: a draw may sample the preys."""
    totals = np.ceil(np.bincount(pool.preys, pool.values if redraw else None)).astype(np.int64)
    studies = min(_DRAWN_PER_ROUND / int(totals.sum()), _MOST_DRAWS)
    draws = max(math.ceil(studies), _FEWEST_DRAWS)
    depths = np.bincount(pool.runs, pool.values).astype(np.float64)
    excess = chance.dispersion(pool) if redraw else np.ones(len(totals))

    def draw(rng: np.random.Generator) -> tuple[Floats, Ints]:
        sampled = rng.random(len(totals)) < studies / draws
        if redraw:
            pairs, columns = scorer(chance.redraw(totals * sampled, depths, excess, rng), study.bait_of_run)
        else:
            pairs, columns = scorer(pool.where(sampled[pool.preys]), chance.shuffle(study.bait_of_run, rng))
        return columns["score"], pairs.replicates

    generators = np.random.default_rng(seed).spawn(draws)
    return list(map_threads(draw, generators, threads=threads, label="Drawing")), studies
