"""All runs of a screen on one scale, without a matrix of all preys by all runs."""

import numpy as np

from apms_tools.arrays import Floats, Ints
from apms_tools.scoring.enrichment import depth
from apms_tools.scoring.enrichment.evidence import Source, detection_limits
from apms_tools.scoring.enrichment.levels import log_levels, replicate_offsets
from apms_tools.study import Study

_COMMONEST_PREYS = 200
"""They are background, and enough to tell each run's depth."""


def heights_of_rows(study: Study, source: Source, runs: Ints) -> Floats:
    """log2(1 + value / detection limit) at equal depth, for each row of these runs. The limit is the typical run's."""
    values = study.column(source.column)
    runs = runs[study.runs_with(source.column)[runs]]
    units = np.ones(len(study.runs))
    common = study.matrix(
        _commonest_preys(study, values * np.isin(np.arange(len(units)), runs)[study.run_index]), runs, source.column
    )
    if source.is_count:
        units[runs] = depth.depths(common)
    else:
        sizes = np.exp2(replicate_offsets(log_levels(common)))
        units[runs] = sizes * np.median(detection_limits(study, values)[runs] / sizes)
    heights: Floats = np.log2(1 + values / units[study.run_index])
    return heights


def _commonest_preys(study: Study, values: Floats) -> Ints:
    """Those that half of the runs have, but at least ten. A large screen makes do with the commonest of them."""
    runs = np.bincount(study.prey_index, values > 0, len(study.preys))
    enough = min(runs.max() / 2, np.sort(runs)[-depth.FEW_COMMON_PREYS :][0])
    common = np.flatnonzero(runs >= max(enough, 1))
    return common[np.argsort(-runs[common], kind="stable")[: max(_COMMONEST_PREYS, 10**6 // len(study.runs))]]
