"""The suite's own score: a test against the controls, ranked with the help of unrelated baits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats, Ints, positions_in, ratio
from apms_tools.error_rates.adjustments import benjamini_hochberg
from apms_tools.messages import counted, listed, log
from apms_tools.parallel import map_threads
from apms_tools.scoring.enrichment import depth, specificity
from apms_tools.scoring.enrichment.model import enrichment_test
from apms_tools.scoring.table import scores_table
from apms_tools.study import Study

_LINKING_FDR = 0.05
_FEW_COMMON_PREYS = 10
_COLUMNS = ("statistic", "p_value", "dispersion", "fdr", "family_size")


def score(study: Study, *, threads: int = 1) -> pd.DataFrame:
    """Score each pair detected in a bait run. Depth is part of the model, so the raw values are used."""
    study.require_controls("EnrichmentScore")
    _warn_of_weak_designs(study)
    counts = _as_counts(study)
    set_of_bait, control_sets = study.control_sets
    set_depths = [_depths(counts, np.flatnonzero(set_of_bait == each)) for each in range(len(control_sets))]
    baits, preys = study.pairs()
    starts = np.searchsorted(baits, np.arange(len(study.baits) + 1))

    def test_bait(bait: int) -> Floats:
        # The noise is learnt from every prey, whatever a filter has kept.
        contrast = counts.contrast(bait, kept_only=False)
        depths = set_depths[set_of_bait[bait]][contrast.runs]
        test = enrichment_test(contrast.matrix(), depths, contrast.is_bait, zeros_are_measured=study.measure == "count")
        detected = positions_in(contrast.preys, preys[starts[bait] : starts[bait + 1]])
        # Preys seen in the controls alone were tests too, though they get no row.
        tests = len(contrast.preys)
        fdr = benjamini_hochberg(test.p_value[detected], tests=tests)
        return np.vstack([*(column[detected] for column in test), fdr, np.full(len(detected), tests)])

    results = map_threads(test_bait, range(len(study.baits)), threads=threads, label="Enrichment")
    columns = dict(zip(_COLUMNS, np.hstack(list(results)), strict=True))
    bait_depths = np.zeros(len(study.runs))
    for number, depths in enumerate(set_depths):
        bait_depths += depths * (~study.is_control & (set_of_bait[study.bait_of_run] == number))
    columns["specificity"] = _specificity(counts, bait_depths, baits, preys, columns["fdr"])
    columns["score"] = np.fmin(columns["statistic"], columns["specificity"])
    return scores_table(study, "enrichment", baits, preys, columns)


def _as_counts(study: Study) -> Study:
    if "normalized" in study.rows:
        log.info("EnrichmentScore estimates depth itself; 'normalized' serves only for the means and fold changes.")
    values = study.column("value").copy()
    if study.measure != "count":
        for run in np.split(values, np.flatnonzero(np.diff(study.run_index)) + 1):
            run[run > 0] = depth.in_detection_units(run[run > 0])
    return replace(study, rows=study.rows[["run_index", "prey_index"]].assign(value=values))


def _depths(study: Study, baits: Ints) -> Floats:
    """The depths of these baits' runs and of their shared controls; 0 for any other run."""
    sides = (np.flatnonzero(np.isin(study.bait_of_run, baits)), study.control_runs(int(baits[0])))
    in_baits, in_controls = (_detection_rates(study, runs) for runs in sides)
    common = (in_baits >= 0.5) & (in_controls >= 0.5)
    if common.sum() < _FEW_COMMON_PREYS:  # as when most baits have failed
        common = (in_baits > 0) & (in_controls > 0)
    if common.sum() < _FEW_COMMON_PREYS:
        log.warning(
            f"Bait and control runs have only {counted(int(common.sum()), 'prey')} in common, so their depths are "
            "a rough guess. Give the whole protein list, not a selection from it."
        )
    runs, depths = np.concatenate(sides), np.zeros(len(study.runs))
    depths[runs] = depth.depths(study.matrix(np.flatnonzero(common), runs))
    return depths


def _detection_rates(study: Study, runs: Ints) -> Floats:
    """Each prey's share of those of the runs that detected anything."""
    rows = study.rows_of(runs)
    detections = np.bincount(study.prey_index[rows], study.column("value")[rows] > 0, len(study.preys))
    return ratio(detections, float(np.sum(~study.is_empty[runs])))


def _specificity(study: Study, depths: Floats, baits: Ints, preys: Ints, fdr: Floats) -> Floats:
    if len(study.baits) > 1:
        family = specificity.bait_families(study, baits[fdr <= _LINKING_FDR], preys[fdr <= _LINKING_FDR])
        if (families := len(set(family.tolist()) - {-1})) > 1:
            log.info(
                f"The baits form {families:,} unrelated groups, which serve as each other's background in 'score'."
            )
            return specificity.against_unrelated_baits(study, depths, family, baits, preys)
    return np.full(len(preys), np.nan)


def _warn_of_weak_designs(study: Study) -> None:
    set_of_bait, control_sets = study.control_sets
    controls = np.array([len(each) for each in control_sets])[set_of_bait]
    names = np.array(study.baits)
    if len(single := names[study.replicates == 1]):
        log.warning(
            f"The error rate does not hold for a bait with one run: {listed(single)}. A protein that strayed into "
            "that run looks like a partner. Trust the ranking, and confirm with a replicate."
        )
    if len(few := names[(study.replicates > 1) & (np.minimum(study.replicates, controls) < 3)]):
        log.warning(
            f"With fewer than 3 runs or 3 controls the error rate may be higher than stated: {listed(few)}. "
            "APMSEvaluate measures it on your own controls."
        )
