"""One bait against its controls, by the model that suits the measure."""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints
from apms_tools.error_rates.adjustments import benjamini_hochberg, in_family
from apms_tools.scoring.enrichment import counts, depth, intensities
from apms_tools.scoring.enrichment.comparison import Layout, Test
from apms_tools.scoring.enrichment.detection import fit_detection
from apms_tools.scoring.enrichment.levels import aligned, row_means

LEAST_DETECTIONS = 2
"""A protein can stray into one run."""


class Enrichment(NamedTuple):
    """Of the preys that were detected with the bait, or of all."""

    test: Test
    family_size: int
    """The preys that were seen in enough runs, of either side, to count as a test."""
    replicates_detected: Ints
    abundance: Floats
    """With the bait: the mean count at the controls' depth, or the intensity over half the faintest."""
    depth: float
    """The mean of the bait's runs, for counts."""
    common_preys: int

    @property
    def fdr(self) -> Floats:
        return in_family(benjamini_hochberg, self.test.p_value, self.family_size)


def enrichment_of(
    y: Floats,
    layout: Layout,
    *,
    is_count: bool,
    threshold: float = 0.0,
    least_detections: int = LEAST_DETECTIONS,
    of_all_preys: bool = False,
) -> Enrichment:
    """``y`` holds raw values, and the bait's side has some. ``threshold`` is a log2 fold change."""
    bait_runs = int(layout.is_bait.sum())
    y, layout = without_empty_runs(np.asfortranarray(y), layout)
    with_bait, with_controls = ((y[:, side] > 0).sum(axis=1) for side in layout.sides)
    listed = (with_bait > 0) | of_all_preys
    if is_count:
        s = depth.contrast_depths(y, layout)
        test = counts.enrichment_test(y, s, layout, threshold=threshold, tested=listed)
        abundance, bait_depth = y @ layout.is_bait / (s @ layout.is_bait), float(s[layout.is_bait].mean())
    else:
        x = aligned(y, layout)
        detection = fit_detection(x, layout)
        test = intensities.enrichment_test(x, layout, detection, threshold=threshold).of_preys(listed)
        height = np.nan_to_num(row_means(x[:, layout.is_bait] - detection.faintest[layout.is_bait]))
        abundance, bait_depth = np.exp2(1 + height * with_bait / layout.is_bait.sum()), 1.0
    return Enrichment(
        test._replace(p_value=np.where(with_bait[listed] >= min(least_detections, bait_runs), test.p_value, 1)),
        int(np.sum(with_bait + with_controls >= min(LEAST_DETECTIONS, bait_runs))),
        with_bait[listed],
        abundance[listed],
        bait_depth,
        int(np.sum((with_bait > 0) & (with_controls > 0))),
    )


def without_empty_runs(y: Floats, layout: Layout) -> tuple[Floats, Layout]:
    """A run that detected nothing has failed, and is no evidence of absence. A side keeps at least one run."""
    kept = y.sum(axis=0) > 0
    for side in layout.sides:
        kept[np.argmax(side)] |= not kept[side].any()
    return y[:, kept], layout.of_runs(kept)
