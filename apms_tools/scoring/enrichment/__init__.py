"""The suite's own score: a test against the controls, ranked with the help of unrelated baits."""

from typing import Any

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats, Ints, positions_in
from apms_tools.messages import listed, log
from apms_tools.parallel import map_threads
from apms_tools.scoring.enrichment import ranking
from apms_tools.scoring.enrichment.comparison import Test
from apms_tools.scoring.enrichment.contrasts import LEAST_DETECTIONS, enrichment_of
from apms_tools.scoring.enrichment.depth import FEW_COMMON_PREYS
from apms_tools.scoring.enrichment.layouts import batch_numbers, is_confounded, layout_of, tell_of_batches
from apms_tools.scoring.table import scores_table
from apms_tools.study import Study

_LINKING_FDR = 0.05
_COLUMNS = (*Test._fields, "fdr", "family_size", "replicates_detected", "abundance")
_LISTED = (
    *("score", "statistic", "p_value", "dispersion", "fdr", "family_size", "specificity"),
    *("log2_fold_change", "standard_error", "replicates_detected"),
)


def score(study: Study, *, min_fold_change: float = 1.0, min_replicates: int = 2, threads: int = 1) -> pd.DataFrame:
    """Score each pair detected in a bait run. Depth is part of the model, so the raw values are used."""
    study.require_controls("EnrichmentScore")
    if "normalized" in study.rows:
        log.info("EnrichmentScore allows for the runs' depth itself, so the normalised values give only the means.")
    batches, is_count, threshold = batch_numbers(study), study.measure == "count", float(np.log2(min_fold_change))
    # The noise is learnt from every prey, whatever a filter has kept.
    baits, preys = study.pairs(kept_only=False)
    depths, common_preys = np.zeros((2, len(study.baits)))

    def test_bait(bait: int) -> Floats:
        if study.is_empty[study.bait_runs(bait)].all():
            return np.zeros((len(_COLUMNS), 0))
        y = study.contrast(bait, kept_only=False).matrix()
        layout = layout_of(study.bait_runs(bait), study.control_runs(bait), batches)
        result = enrichment_of(y, layout, is_count=is_count, threshold=threshold, least_detections=min_replicates)
        depths[bait], common_preys[bait] = result.depth, result.common_preys
        # Preys seen in the controls alone were tests too, though they get no row.
        tests = np.full(len(result.abundance), result.family_size)
        return np.vstack([*result.test, result.fdr, tests, result.replicates_detected, result.abundance])

    results = map_threads(test_bait, range(len(study.baits)), threads=threads, label="Enrichment")
    columns: dict[str, Any] = dict(zip(_COLUMNS, np.hstack(list(results)), strict=True))
    _tell_of_design(study, batches)
    if len(thin := np.array(study.baits)[(depths > 0) & (common_preys < FEW_COMMON_PREYS)]):
        log.warning(
            f"Fewer than {FEW_COMMON_PREYS} preys are found both in the controls and with {listed(thin)}, so the "
            "runs' depths are a rough guess. Give the whole protein list, not a selection from it."
        )
    columns |= _ranks(study, baits, preys, columns, depths)
    columns["replicates_detected"] = columns["replicates_detected"].astype(np.int64)
    kept = positions_in(study.pair_keys(baits, preys), study.pair_keys(*study.pairs())) if "kept" in study.rows else ...
    table = scores_table(study, "enrichment", baits[kept], preys[kept], {name: columns[name][kept] for name in _LISTED})
    if min_fold_change != 1:
        table["min_fold_change"] = float(min_fold_change)
    if min_replicates != LEAST_DETECTIONS:
        table["min_replicates"] = min_replicates
    return table


def _ranks(study: Study, baits: Ints, preys: Ints, columns: dict[str, Floats], depths: Floats) -> dict[str, Floats]:
    statistic, abundance, called = columns["ranking_statistic"], columns["abundance"], columns["fdr"] <= _LINKING_FDR
    elsewhere, weights = np.full(len(preys), np.nan), depths * study.replicates
    if len(study.baits) >= ranking.LEAST_FAMILIES:
        family = ranking.bait_families(study, baits[called], preys[called])
        if (families := len(set(family[depths > 0].tolist()) - {-1})) >= ranking.LEAST_FAMILIES:
            log.info(f"The baits form {families:,} unrelated groups. A prey that comes with several is ranked lower.")
            # An intensity that was not detected counts as 1: half the faintest.
            undetected = study.measure != "count"
            above = np.maximum(abundance - undetected, 0)
            elsewhere = ranking.in_unrelated_baits(study, family, baits, preys, above, weights) + undetected
    if study.measure == "count":
        runs = study.replicates[baits]
        specificity = ranking.count_specificity(abundance, elsewhere, depths[baits], runs, float(weights.sum()))
        return {"specificity": specificity, "score": ranking.count_score(statistic, specificity)}
    specificity, share = np.log2(abundance / elsewhere), columns["replicates_detected"] / study.replicates[baits]
    height = np.fmin(np.log2(abundance), specificity)
    return {"specificity": specificity, "score": ranking.intensity_score(statistic, share, height)}


def _tell_of_design(study: Study, batches: Ints | None) -> None:
    names = np.array(study.baits)
    if len(single := names[study.replicates == 1]):
        log.warning(
            f"The error rate does not hold for a bait with one run: {listed(single)}. A protein that strayed into "
            "that run looks like a partner. Trust the ranking, and confirm with a replicate."
        )
    sides = [(study.bait_runs(bait), study.control_runs(bait)) for bait in range(len(names))]
    if lone := [name for name, (own, controls) in zip(names, sides, strict=True) if len(controls) == 1 < len(own)]:
        log.warning(
            f"With one control the error rate may be higher than stated: {listed(lone)}. "
            "A protein that this control happened to miss looks like a partner."
        )
    confounded = [name for name, pair in zip(names, sides, strict=True) if is_confounded(*pair, batches)]
    tell_of_batches(confounded, any(layout_of(*pair, batches).batch is not None for pair in sides), "controls")
