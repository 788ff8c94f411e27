"""What the models for counts and for intensities have in common."""

from typing import NamedTuple, Protocol

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints


class Evidence(NamedTuple):
    """Each is preys x replicates."""

    log_ratio: Floats
    """D: the log likelihood of a true interaction, less that of a false one."""
    detected: Bools
    """A prey that is detected in no replicate has no say in the prior."""
    possible: Bools
    """Where this is false, the probability is 0 whatever the prior."""
    first_calls: Bools
    """What the topology model starts from."""
    quantity: Floats
    """The bait's values as SAINTexpress adds them up."""
    fold_change: Floats
    """One for each prey."""


class Model(Protocol):
    """Of the baits that share one set of controls. Matrices are preys x runs, with 0 for "not detected"."""

    def evidence(self, preys: Ints, bait: Floats, controls: Floats, real_bait: Floats) -> Evidence:
        """``real_bait`` differs from ``bait`` under a relabelling."""

    def scaled(self, values: Floats) -> Floats:
        """The values as the model sees them."""


def largest(values: Floats, most: int) -> Floats:
    """The largest entries of each row, sorted, so that equal sets give equal sums to the last bit."""
    return np.sort(values, axis=1)[:, -most:]
