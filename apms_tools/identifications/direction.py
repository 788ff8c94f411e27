"""Which way a score runs, as the decoys tell it: wrong matches cannot score better than the rest."""

import math
from pathlib import Path

import numpy as np

from apms_tools.arrays import Bools, Floats
from apms_tools.errors import IncompatibleDataError
from apms_tools.identifications.score_names import higher_is_better
from apms_tools.messages import log


def stated_direction(path: Path, score_type: str, flagged_higher: bool) -> bool:
    """Whether more is better, in a format that has a flag for it. Converters set that wrongly, so the name counts."""
    higher = higher_is_better(score_type)
    if higher not in (None, flagged_higher):
        log.warning(
            f"{path} says that a {'higher' if flagged_higher else 'lower'} '{score_type}' is better, but of such a "
            f"score a {'higher' if higher else 'lower'} one is. It is read by its meaning."
        )
    return flagged_higher if higher is None else higher


def target_lead(scores: Floats, is_decoy: Bools) -> tuple[float, bool]:
    """A - 1/2, where A is the chance that a target outscores a decoy; and whether that is beyond doubt.

    Mann and Whitney's z = (A - 1/2) / sqrt((n + m + 1) / (12 n m)). A search that found nothing has A = 1/2, and a
    study may hold hundreds, so z must be above 4; or above 2.5 where a few decoys stand quite apart.
    """
    scored = ~np.isnan(scores)
    targets, decoys = scores[scored & ~is_decoy], np.sort(scores[scored & is_decoy])
    if not (pairs := len(targets) * len(decoys)):
        return 0.0, False
    beaten = np.searchsorted(decoys, targets, "left").sum() + np.searchsorted(decoys, targets, "right").sum()
    lead = float(beaten) / (2 * pairs) - 0.5
    z = abs(lead) / math.sqrt((len(targets) + len(decoys) + 1) / (12 * pairs))
    return lead, (z > 4 and abs(lead) > 0.03) or (z > 2.5 and abs(lead) > 0.35)


def refuse_conflict(path: Path, score_type: str, scores: Floats, is_decoy: Bools, remedy: str = "") -> None:
    """The scores have been turned so that more should be better."""
    lead, is_clear = target_lead(scores, is_decoy)
    if is_clear and lead < 0:
        raise IncompatibleDataError(
            f"{path}: by the score '{score_type}', the decoys are better than the targets (in {0.5 - lead:.0%} of "
            "pairs). Either the score is not what its name says, or the decoys are marked wrongly. "
            f"Correct that, or export the search with another score. {remedy}".rstrip()
        )


def guessed_direction(path: Path, score_type: str, scores: Floats, is_decoy: Bools) -> bool:
    """Whether more is better, for a score of which neither the name nor the file tells."""
    lead, is_clear = target_lead(scores, is_decoy)
    if is_clear:
        ground = "as the decoys show"
    else:
        ground = "as the decoys only suggest" if lead else "though no decoys show that"
    log.warning(
        f"{path}: the score '{score_type}' is unknown. A {'higher' if lead >= 0 else 'lower'} one is taken for the "
        f"better, {ground}." + " If that is wrong, export the search with q-values or another score." * (not is_clear)
    )
    return lead >= 0
