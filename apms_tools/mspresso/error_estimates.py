"""The error estimates of the supplement's section 2.5. Null proteins are decoys, or those outside the reference."""

import numpy as np

from apms_tools.arrays import Bools, Floats, count_reaching
from apms_tools.error_rates import adjustments


def against_decoys(targets: Floats, decoys: Floats, decoy_ratio: float) -> dict[str, Floats]:
    """With FP the decoys that score at least as well as a target: p = (FP + 1) / (decoys + 1)."""
    p = (count_reaching(decoys, targets) + 1) / (len(decoys) + 1)
    return _rates(targets, decoys, 1 / decoy_ratio) | {
        "p_value": p,
        "bonferroni": adjustments.bonferroni(p),
        "bh": adjustments.benjamini_hochberg(p),
        "storey": adjustments.storey(p),
    }


def against_reference(targets: Floats, present: Bools) -> dict[str, Floats]:
    return _rates(targets, targets[~present], 1.0)


def _rates(targets: Floats, nulls: Floats, weight: float) -> dict[str, Floats]:
    """FPR = FP / nulls, and the least FDR = weight x FP / targets among the thresholds that a target passes."""
    false = count_reaching(nulls, targets)
    order = np.argsort(targets)
    fdr = np.empty(len(targets))
    fdr[order] = np.minimum.accumulate(np.minimum(weight * false / count_reaching(targets, targets), 1)[order])
    return {"fdr": fdr, "fpr": false / len(nulls)}
