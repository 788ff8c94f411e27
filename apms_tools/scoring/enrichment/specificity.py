"""Other baits as background, where they have nothing to do with this one."""

import numpy as np

from apms_tools.arrays import Floats, Ints, positions_in
from apms_tools.scoring.enrichment.model import deviance
from apms_tools.study import Study


def bait_families(study: Study, baits: Ints, preys: Ints) -> Ints:
    """Number the groups of baits that are linked by these pairs: a bait pulls down another bait's protein.

    A bait whose protein is no prey of the study could be related to any other, and gets -1.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    owners, proteins = study.bait_proteins
    linking = positions_in(np.unique(proteins), preys) >= 0
    # A graph of baits and proteins, in which each bait is also tied to its own protein.
    size = len(study.baits) + len(study.preys)
    ends = (np.append(baits[linking], owners), len(study.baits) + np.append(preys[linking], proteins))
    _, family = connected_components(coo_array((np.ones(len(ends[0])), ends), (size, size)), directed=False)
    return np.where(np.isin(np.arange(len(study.baits)), owners), family[: len(study.baits)], -1)


def against_unrelated_baits(study: Study, depths: Floats, family: Ints, baits: Ints, preys: Ints) -> Floats:
    """For each sorted pair, how far the bait's level is above that of the baits in other families.

    Levels differ between baits by as much as their mean (alpha = 1), so z = +-sqrt(runs x deviance) of the
    bait's mean count from the one expected. NaN for a bait that has no unrelated ones.
    """
    run_family = np.where(study.is_control, -1, family[study.bait_of_run])
    placed = run_family >= 0
    rows = np.flatnonzero(placed[study.run_index])
    counts, row_preys = study.column("value")[rows], study.prey_index[rows]
    keys, key_of_row = np.unique(study.pair_keys(run_family[study.run_index[rows]], row_preys), return_inverse=True)
    in_family = np.append(np.bincount(key_of_row, counts), 0)[positions_in(keys, study.pair_keys(family[baits], preys))]
    elsewhere = np.maximum(np.bincount(row_preys, counts, len(study.preys))[preys] - in_family, 0)

    own_depth = np.bincount(study.bait_of_run + 1, depths)[1:]
    family_depth = np.bincount(family + 1, own_depth)[family + 1]
    other_depth = np.where(family >= 0, depths[placed].sum() - family_depth, 0)
    other_depth[other_depth < 1e-9] = np.nan

    runs = study.replicates[baits]
    mean = np.bincount(study.pair_of_row(baits, preys) + 1, study.column("value"), len(preys) + 1)[1:] / runs
    expected = (elsewhere + 0.5) / other_depth[baits] * own_depth[baits] / runs
    z: Floats = np.sign(mean - expected) * np.sqrt(runs * deviance(mean, expected, 1.0))
    return z
