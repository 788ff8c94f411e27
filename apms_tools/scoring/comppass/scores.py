"""From a study to the scores table."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats, Ints, positions_in
from apms_tools.errors import IncompatibleDataError, ParameterError
from apms_tools.messages import counted, listed, log
from apms_tools.parallel import map_threads
from apms_tools.scoring.comppass import chance, statistics
from apms_tools.scoring.comppass.chance import Rows
from apms_tools.scoring.comppass.statistics import Pairs
from apms_tools.scoring.table import scores_table
from apms_tools.study import Study

Scorer = Callable[[Rows, Ints], tuple[Pairs, dict[str, Floats]]]
"""Takes detections, and each run's bait."""

_NAMES = {"comppass": "CompPASS", "mist": "MiST"}
_FEW_BAITS = 8
_MOST_DRAWS = 200
_DRAWN_IN_ALL = 4_000_000
"""Detections or spectra. A large study needs few draws, because each yields many scores."""


def score(study: Study, *, method: str = "comppass", seed: int = 1, threads: int = 1) -> pd.DataFrame:
    """``score`` is WD or MiST. Pairs that a filter dropped get no row, but are background all the same."""
    _check(study, method)
    values = study.column(study.quantity)
    used = (values > 0) & (study.column("value") > 0) & ~study.is_control[study.run_index]
    rows = Rows(study.run_index[used], study.prey_index[used], values[used])
    scorer = _mist(study, rows) if method == "mist" else _comppass(study)
    pairs, columns = scorer(rows, study.bait_of_run)
    if method == "comppass":
        wd = columns["score"]
        columns |= {"wd": wd, "normalized_wd": wd / np.percentile(wd, 98), "entropy": statistics.entropy(pairs)}
    columns["fdr"] = _fdr(study, rows, scorer, columns["score"], pairs.replicates, seed, threads)
    baits, preys = pairs.baits, pairs.preys
    if "kept" in study.rows:
        kept = positions_in(study.pair_keys(*study.pairs()), study.pair_keys(baits, preys)) >= 0
        baits, preys, columns = baits[kept], preys[kept], {name: each[kept] for name, each in columns.items()}
    log.info(f"Scored {counted(len(baits), 'pair')} of {counted(len(study.baits), 'bait')}.")
    return scores_table(study, method, baits, preys, columns)


def _comppass(study: Study) -> Scorer:
    def scorer(rows: Rows, bait_of_run: Ints) -> tuple[Pairs, dict[str, Floats]]:
        pairs = Pairs.of(bait_of_run[rows.runs], rows.preys, rows.values, study.replicates)
        return pairs, statistics.comppass(pairs)

    return scorer


def _mist(study: Study, real: Rows) -> Scorer:
    lengths = _lengths(study, np.flatnonzero(np.bincount(real.preys)))
    run_totals = np.bincount(real.runs, real.values / lengths[real.preys])

    def scorer(rows: Rows, bait_of_run: Ints) -> tuple[Pairs, dict[str, Floats]]:
        shares = rows.values / lengths[rows.preys] / run_totals[rows.runs]
        pairs = Pairs.of(bait_of_run[rows.runs], rows.preys, shares, study.replicates)
        return pairs, statistics.mist(pairs)

    return scorer


def _lengths(study: Study, scored: Ints) -> Floats:
    lengths = study.preys["length"].to_numpy(dtype=np.float64)
    given = lengths > 0
    if len(lacking := study.preys["prey"].iloc[scored[~given[scored]]]):
        action = "They get the others' median" if given.any() else "All count as equally long"
        log.warning(
            f"MiST divides by length, which is missing for {counted(len(lacking), 'prey')}: "
            f"{listed(lacking, most=50)}. {action}; -preys gives lengths."
        )
    return np.where(given, lengths, np.median(lengths[given]) if given.any() else 1.0)


def _fdr(study: Study, rows: Rows, scorer: Scorer, scores: Floats, n: Ints, seed: int, threads: int) -> Floats:
    """Scores grow with the number of runs, so baits are compared only with those that have as many."""
    fdr = np.empty(len(scores))
    sizes = np.flatnonzero(np.bincount(n)).tolist()
    redrawn = [1] if 1 in sizes and study.measure == "count" else []
    shuffled = [size for size in sizes if size not in redrawn]
    for served, null in ((shuffled, _shuffled), (redrawn, _redrawn)):
        if not served:
            continue
        places = {size: np.flatnonzero(n == size)[np.argsort(scores[n == size])] for size in served}
        by_chance = {size: np.zeros(len(place)) for size, place in places.items()}
        draw, studies = null(study, rows, scorer)
        generators = np.random.default_rng(seed).spawn(int(np.ceil(studies)))
        for pairs, columns in map_threads(draw, generators, threads=threads, label="Drawing"):
            for size, place in places.items():
                by_chance[size] += chance.reaching(scores[place], columns["score"][pairs.replicates == size])
        for size, place in places.items():
            # The added 1 keeps a finite simulation from claiming an FDR of 0.
            fdr[place] = chance.false_discovery_rate(scores[place], (by_chance[size] + 1) / studies)
    return fdr


Draw = Callable[[np.random.Generator], tuple[Pairs, dict[str, Floats]]]


def _shuffled(study: Study, rows: Rows, scorer: Scorer) -> tuple[Draw, float]:
    """Whole runs dealt out to the baits at random, and how many such studies to draw."""

    def draw(rng: np.random.Generator) -> tuple[Pairs, dict[str, Floats]]:
        bait_of_run = study.bait_of_run.copy()
        bait_of_run[~study.is_control] = rng.permutation(bait_of_run[~study.is_control])
        return scorer(rows, bait_of_run)

    return draw, min(max(_DRAWN_IN_ALL // len(rows.runs), 1), _MOST_DRAWS)


def _redrawn(study: Study, rows: Rows, scorer: Scorer) -> tuple[Draw, float]:
    """Runs redrawn from the pooled spectra, and how many studies to draw: less than one is a sample of the preys."""
    totals = np.ceil(np.bincount(rows.preys, rows.values)).astype(np.int64)
    depths = np.bincount(rows.runs, rows.values).astype(np.float64)
    excess = chance.dispersion(rows)
    studies = min(_DRAWN_IN_ALL // int(totals.sum()), _MOST_DRAWS) or _DRAWN_IN_ALL / int(totals.sum())
    log.info(f"Redrawing spectra with {excess:.1f} times Poisson's variance, as the common preys have.")

    def draw(rng: np.random.Generator) -> tuple[Pairs, dict[str, Floats]]:
        sampled = totals * (rng.random(len(totals)) < studies)
        return scorer(chance.redraw(sampled, depths, excess, rng), study.bait_of_run)

    return draw, studies


def _check(study: Study, method: str) -> None:
    if method not in _NAMES:
        raise ParameterError(f"There is no method '{method}'; it is one of {listed(_NAMES)}.")
    name = _NAMES[method]
    study.require_baits(name)
    if len(study.baits) < 2:
        raise IncompatibleDataError(
            f"{name} compares baits with each other, but '{study.baits[0]}' is the only one. Add the runs of "
            "unrelated baits, or add control runs and use EnrichmentScore or SAINTScore."
        )
    if not study.column("value")[~study.is_control[study.run_index]].any():
        raise IncompatibleDataError(f"{name} has nothing to score: no bait run has a detection. Check the import.")
    if len(study.baits) < _FEW_BAITS:
        log.warning(f"{counted(len(study.baits), 'bait')} are a thin background: {name} is meant for many.")
    if controls := int(study.is_control.sum()):
        log.info(f"{name} leaves out the {counted(controls, 'control run')}; mean_control shows them.")
    if study.measure != "count" and method == "comppass":
        log.warning(f"CompPASS was made for counts; on the measure '{study.measure}' it favours abundant preys.")
    if single := [bait for bait, runs in zip(study.baits, study.replicates, strict=True) if runs == 1]:
        effect = (
            "Their fdr rests on a model of the counts, and is too low if runs differ by batch."
            if study.measure == "count"
            else "Only counts can be redrawn, so they are ranked, but their fdr stays high."
        )
        log.warning(f"One run earns no credit for reproducibility: {listed(single)}. {effect}")
