"""SAINTexpress (Teo et al. 2014): the probability that a prey is more than the controls explain."""

from apms_tools.scoring.saint.scores import null, score

__all__ = ["null", "score"]
