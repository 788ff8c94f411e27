"""From a test to a rank. Other baits are background too, where they have nothing to do with this one."""

import numpy as np

from apms_tools.arrays import Floats, Ints, positions_in, ratio
from apms_tools.scoring.enrichment.counts import deviance
from apms_tools.study import Study

LEAST_FAMILIES = 4
"""With fewer, a prey that two baits share is more often a partner of both than background."""
SHARE_POWER, HEIGHT_POWER = 2, 0.5
_LEAST_HEIGHT = 0.25


def bait_families(study: Study, baits: Ints, preys: Ints) -> Ints:
    """Number the groups of baits that are linked by these pairs: a bait pulls down another bait's protein.

    A bait whose protein is no prey of the study could be related to any other, and gets -1.
    """
    owners, proteins = study.bait_proteins
    linking = np.isin(preys, proteins)
    # Each bait is also tied to its own protein. The lowest number spreads along the ties.
    ends, through = np.append(baits[linking], owners), np.append(preys[linking], proteins)
    family, earlier = np.arange(len(study.baits)), np.full(len(study.baits), -1)
    while not np.array_equal(family, earlier):
        earlier, of_protein = family.copy(), np.full(len(study.preys), len(family))
        np.minimum.at(of_protein, through, family[ends])
        np.minimum.at(family, ends, of_protein[through])
    return np.where(np.isin(np.arange(len(family)), owners), family, -1)


def in_unrelated_baits(study: Study, family: Ints, baits: Ints, preys: Ints, values: Floats, weights: Floats) -> Floats:
    """For each pair, the weighted mean of the prey's values over the baits of other families. No pair means 0."""
    placed = family[baits] >= 0
    weighted, keys = (values * weights[baits])[placed], study.pair_keys(family[baits], preys)
    distinct, key_of_pair = np.unique(keys[placed], return_inverse=True)
    in_family = np.append(np.bincount(key_of_pair, weighted), 0)[positions_in(distinct, keys)]
    elsewhere = np.maximum(np.bincount(preys[placed], weighted, len(study.preys))[preys] - in_family, 0)
    other_weight = weights[family >= 0].sum() - np.bincount(family + 1, weights)[family + 1]
    return np.where(placed, ratio(elsewhere, other_weight[baits]), np.nan)


def count_specificity(rate: Floats, elsewhere: Floats, depth: Floats, runs: Ints, all_depths: float) -> Floats:
    """Levels differ between baits by as much as their mean (alpha = 1), so z = +-sqrt(runs x deviance)."""
    mean, expected = rate * depth, (elsewhere + 0.5 / all_depths) * depth
    z: Floats = np.sign(mean - expected) * np.sqrt(runs * deviance(mean, expected, 1.0))
    return z


def count_score(statistic: Floats, specificity: Floats) -> Floats:
    """The geometric mean of the two where both are above 0, and else the lower."""
    lower = np.fmin(statistic, specificity)
    return np.where((statistic > 0) & (specificity > 0), np.sqrt(np.abs(statistic * specificity)), lower)


def intensity_score(statistic: Floats, share_of_runs: Floats, height: Floats) -> Floats:
    """statistic x share^2 x sqrt(height). Partners are more often bright, and in every run, than background is."""
    weight = share_of_runs**SHARE_POWER * np.maximum(height, _LEAST_HEIGHT) ** HEIGHT_POWER
    return np.where(statistic > 0, statistic * weight, statistic)
