"""The whole numbers on which the model is tabulated, and how each measure gets onto them."""

from dataclasses import dataclass

import numpy as np

from apms_tools.arrays import Floats
from apms_tools.errors import IncompatibleDataError, ParameterError
from apms_tools.messages import counted, log
from apms_tools.study import Study

_STEPS_PER_DOUBLING = 10


@dataclass(frozen=True)
class Grid:
    threshold: int
    """m, the lowest level of a detection. Level 0 is "not detected"."""
    max_value: int
    neighbours: int
    """k, of the smoothing."""

    @classmethod
    def of(cls, measure: str, *, threshold: int = 0, max_value: int = 1000, neighbours: int = 10) -> "Grid":
        """A threshold of 0 stands for the measure's usual one."""
        threshold = threshold or (1 if measure == "count" else 20)
        if threshold >= max_value:
            raise ParameterError(f"-max_value ({max_value}) must be above the threshold ({threshold}). Raise it.")
        return cls(threshold, max_value, neighbours)

    @property
    def size(self) -> int:
        return self.max_value + 1

    def levels(self, study: Study) -> Floats:
        """Each row's level: a count or score rounded down, or m + 10 log2(intensity / origin)."""
        raw, values = study.column("value"), study.column(study.quantity)
        reported = raw > 0
        if study.measure == "intensity":
            origin = _origin(study)
            values = self.threshold + _STEPS_PER_DOUBLING * np.log2(np.maximum(values / origin, 1))
        elif low := int(np.sum(reported & (raw < self.threshold))):
            said = f"{low:,} of {counted(int(reported.sum()), 'value')} are below the threshold of {self.threshold}"
            if 2 * low > reported.sum():
                raise IncompatibleDataError(
                    f"{said}. Decontaminator needs values spread over whole numbers, as Mascot scores are. "
                    "Lower -threshold, or import with -measure count."
                )
            log.warning(f"{said}, and count as not detected. To keep them, lower -threshold.")
            reported = raw >= self.threshold
        if capped := int(np.sum(values >= self.size)):
            log.info(f"Capped {counted(capped, 'value')} at {self.max_value:,}. To change that limit, set -max_value.")
        return np.where(reported, np.clip(np.floor(values), self.threshold, self.max_value), 0.0)

    def values(self, study: Study) -> Floats:
        """What each level stands for, in the study's unit."""
        levels = np.arange(self.size, dtype=np.float64)
        if study.measure != "intensity":
            return levels
        return np.where(levels > 0, _origin(study) * 2 ** ((levels - self.threshold) / _STEPS_PER_DOUBLING), 0.0)


def _origin(study: Study) -> float:
    """The detection limit: the first percentile of the controls' intensities, which a stray low one cannot move."""
    values = study.column(study.quantity)[study.rows_of(np.flatnonzero(study.is_control))]
    return float(np.quantile(values[values > 0], 0.01))
