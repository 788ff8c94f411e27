"""The suite's own score: a test against the controls or the other baits, and a ranking by several signs."""

from typing import Any

import numpy as np
import pandas as pd

from apms_tools.annotation.stoichiometry import stoichiometry_column
from apms_tools.arrays import Floats, Ints, positions_in
from apms_tools.error_rates.adjustments import benjamini_hochberg, in_family
from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import counted, log
from apms_tools.scoring.enrichment import ranking, telling
from apms_tools.scoring.enrichment.contrasts import LEAST_DETECTIONS
from apms_tools.scoring.enrichment.controls import Controlled
from apms_tools.scoring.enrichment.evidence import sources
from apms_tools.scoring.enrichment.screen.relations import FEWEST_PROTEINS, is_screen
from apms_tools.scoring.enrichment.screen.testing import Screen
from apms_tools.scoring.table import scores_table
from apms_tools.study import Study

_LISTED = (
    *("score", "statistic", "p_value", "dispersion", "fdr", "family_size", "specificity", "specific_fdr"),
    *("log2_fold_change", "standard_error", "replicates_detected"),
)


def score(study: Study, *, min_fold_change: float = 1.0, min_replicates: int = 2, threads: int = 1) -> pd.DataFrame:
    """Score each pair detected in a bait run. Depth is part of the model, so the raw values are used."""
    _check(study)
    if "normalized" in study.rows:
        log.info("EnrichmentScore allows for the runs' depth itself, so the normalised values give only the means.")
    # The noise is learnt from every prey, whatever a filter has kept.
    baits, preys = study.pairs(kept_only=False)
    against = _against_controls if study.is_control.any() else _against_baits
    columns, evidence = against(study, baits, float(np.log2(min_fold_change)), min_replicates, threads)
    columns["score"] = ranking.score_of(
        columns["statistic"],
        columns.pop("height"),
        columns.pop("lead"),
        ranking.follows_bait(study, sources(study)[0], baits, preys),
    )
    columns.setdefault("specificity", np.full(len(preys), np.nan))
    listed: dict[str, Any] = {name: columns.pop(name) for name in _LISTED if name in columns}
    listed["replicates_detected"] = listed["replicates_detected"].astype(np.int64)
    listed |= stoichiometry_column(study, baits, preys, listed["log2_fold_change"])
    listed["evidence"] = pd.array(evidence, dtype="str").take(baits)
    if not study.is_control.any():
        from apms_tools.scoring.comppass.scores import published_columns

        listed |= published_columns(study, baits, preys)
    if "kept" in study.rows:
        kept = positions_in(study.pair_keys(baits, preys), study.pair_keys(*study.pairs()))
        baits, preys, listed = baits[kept], preys[kept], {name: cells[kept] for name, cells in listed.items()}
    table = scores_table(study, "enrichment", baits, preys, listed)
    if min_fold_change != 1:
        table["min_fold_change"] = float(min_fold_change)
    if min_replicates != LEAST_DETECTIONS:
        table["min_replicates"] = min_replicates
    return table


def _check(study: Study) -> None:
    study.require_baits("EnrichmentScore")
    if study.is_control.any():
        study.require_controls("EnrichmentScore")
    elif not is_screen(study):
        raise IncompatibleDataError(
            f"Without control runs, EnrichmentScore needs baits of {FEWEST_PROTEINS} or more different proteins, and "
            f"this study of {counted(len(study.baits), 'bait')} has fewer. Give runs the role 'control' in the design, "
            "or use CompPASSScore, which needs only two baits."
        )


def _against_controls(
    study: Study, baits: Ints, threshold: float, least_detections: int, threads: int
) -> tuple[dict[str, Floats], list[str]]:
    """The columns of all pairs, and each bait's evidence."""
    controlled = Controlled(study, threshold, least_detections)
    columns, outcomes = controlled.test_all(np.bincount(baits, minlength=len(study.baits)), threads)
    telling.of_controls(controlled, outcomes)
    if is_screen(study) and (screen := Screen(study)).has_unrelated_baits:
        telling.of_screen(screen)
        both = np.maximum(columns["p_value"], screen.test(threshold).p_value)
        columns["specific_fdr"] = _by_bait(both, baits, columns["family_size"])
        columns["specificity"] = screen.specificity()
    return columns, [";".join(each.evidence) for each in outcomes]


def _against_baits(
    study: Study, baits: Ints, threshold: float, least_detections: int, _threads: int
) -> tuple[dict[str, Floats], list[str]]:
    screen = Screen(study)
    telling.of_screen(screen)
    test = screen.test(threshold)
    p = np.maximum(test.p_value, screen.chance_in_mock_baits(test.statistic, threshold))
    p[screen.detections < np.minimum(least_detections, study.replicates[baits])] = 1
    tests = np.bincount(baits)[baits].astype(np.float64)
    columns = test._replace(p_value=p)._asdict() | {"fdr": _by_bait(p, baits, tests), "family_size": tests}
    columns |= {"replicates_detected": screen.detections, "height": screen.height, "lead": test.log2_fold_change}
    evidence = ";".join(source.name for source in screen.sources)
    return columns | {"specificity": screen.specificity()}, [evidence] * len(study.baits)


def _by_bait(p: Floats, baits: Ints, family_sizes: Floats) -> Floats:
    fdr, starts = np.ones(len(p)), np.flatnonzero(np.diff(baits, prepend=-1))
    for start, end in zip(starts, np.append(starts[1:], len(p)), strict=True):
        fdr[start:end] = in_family(benjamini_hochberg, p[start:end], int(family_sizes[start]))
    return fdr
