"""Choosing what shows the bait's recovery, and saying so."""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats
from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import log

FEWEST_PARTNERS = 10
_DISAGREEMENT = 1.0
"""In log2 units."""
_EVIDENCE = {"partners": "their common partners", "bait": "the bait's own protein", "proteins": "the listed proteins"}
_LACKING = {
    "partners": f"that needs controls, and {FEWEST_PARTNERS} partners that both baits have",
    "bait": "that needs one bait_protein for both, which is detected with both",
    "proteins": "one of the two has none of them",
}


class Recovery(NamedTuple):
    of_runs: Floats
    log2_ratio: float
    """The bait's over its reference's."""


def choose_scale(scale_by: str, available: dict[str, Recovery], bait: str, reference: str) -> str:
    """``auto`` takes the partners, which are many; failing those the bait, and failing that the background."""
    pair = f"'{bait}' against '{reference}'"
    chosen: str = next(name for name in ("partners", "bait", "background") if name in available)
    chosen = chosen if scale_by == "auto" else scale_by
    if chosen not in available:
        raise IncompatibleDataError(
            f"{pair} cannot be scaled by {_EVIDENCE[chosen]}: {_LACKING[chosen]}. Choose another -scale_by."
        )
    ratios = {name: available[name].log2_ratio for name in _EVIDENCE if name in available}
    seen = ", and ".join(f"{_times(ratio)} by {_EVIDENCE[name]}" for name, ratio in ratios.items())
    levels = f" The level of '{bait}' is {seen}." if seen else ""
    if chosen != "background":
        log.info(f"{pair}: the runs are scaled by {_EVIDENCE[chosen]}.{levels}")
    else:
        (log.warning if scale_by == "auto" else log.info)(
            f"{pair}: the runs are scaled by the background, so a weaker pull-down will look like the loss of "
            f"partners.{levels or ' Nothing shows how much of the baits was recovered; -proteins can.'}"
        )
    if {"partners", "bait"} <= set(ratios) and abs(ratios["partners"] - ratios["bait"]) > _DISAGREEMENT:
        log.warning(
            f"{pair}: the bait's own protein and its partners disagree on how much was recovered. If most partners "
            "really change, use -scale_by bait; if the bait's own value misleads, as with a truncation or in "
            "proximity labelling, use -scale_by partners."
        )
    return chosen


def _times(log2_ratio: float) -> str:
    return f"{np.format_float_positional(2**log2_ratio, 2, fractional=False, trim='-')} times the other's"
