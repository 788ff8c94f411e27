"""The prior log odds of a true interaction: one number b, or b + c x the support of known partners.

They are fitted by turns with the calls: a replicate is called true if D + the prior log odds > 0.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from apms_tools.arrays import Floats
from apms_tools.scoring.saint.evidence import Evidence

Links = Any
"""A sparse preys x preys array: 1 where the column's prey supports the row's."""

_ROUNDS = 15
_SETTLED = 1e-3
_LARGEST_LOG_ODDS = 15
_LARGEST_BOOST = 10


class Step(NamedTuple):
    b: float
    c: float


def logistic(x: Floats) -> Floats:
    probability: Floats = 1 / (1 + np.exp(np.minimum(-x, 700)))
    return probability


def fit_plain(baits: Sequence[Evidence]) -> float:
    """b = the logit of the share called true, each replicate weighing 1 / its bait's replicates."""
    counted = [each.log_ratio[each.detected.any(axis=1)] for each in baits]
    ratios = np.concatenate([each.ravel() for each in counted])
    weights = np.concatenate([np.full(each.size, 1 / each.shape[1]) for each in counted])
    b = 0.0
    for _ in range(_ROUNDS):
        called = ratios + b > 0
        true, false = weights.sum(where=called), weights.sum(where=~called)
        previous, b = b, float(np.clip(np.log((true + 1e-30) / (false + 1e-30)), -_LARGEST_LOG_ODDS, _LARGEST_LOG_ODDS))
        if abs(np.exp(b) - np.exp(previous)) < _SETTLED:
            break
    return b


def share_called(evidence: Evidence, support: Floats, step: Step) -> Floats:
    """Each prey's share of replicates called true. All preys are called at once, so their order cannot matter."""
    share: Floats = (evidence.log_ratio + (step.b + step.c * support)[:, None] > 0).mean(axis=1)
    return share


def fit_topology(baits: Sequence[Evidence], links: Sequence[Links]) -> list[Step]:
    """The b and c of every round, the last being the result."""
    steps = [Step(0.0, 0.0)]
    counted = np.concatenate([each.detected.any(axis=1) for each in baits])
    supports = [link @ each.first_calls.mean(axis=1) for each, link in zip(baits, links, strict=True)]
    for _ in range(_ROUNDS):
        shares = [share_called(each, support, steps[-1]) for each, support in zip(baits, supports, strict=True)]
        supports = [link @ share for link, share in zip(links, shares, strict=True)]
        steps.append(_regression(np.concatenate(shares)[counted], np.concatenate(supports)[counted]))
    return steps


def replay(evidence: Evidence, links: Links, steps: Sequence[Step]) -> tuple[Floats, Floats]:
    """One bait's shares called true and prior log odds, after the rounds of a finished fit."""
    share = evidence.first_calls.mean(axis=1)
    for step in steps[:-1]:
        share = share_called(evidence, links @ share, step)
    return share, steps[-1].b + steps[-1].c * (links @ share)


def _regression(share: Floats, support: Floats) -> Step:
    """Maximises the sum of share x z - log(1 + exp z), where z = b + c x support."""
    from scipy.optimize import minimize

    levels, level, pairs = np.unique(support, return_inverse=True, return_counts=True)
    true = np.bincount(level, share)

    def loss(step: Floats) -> tuple[float, Floats]:
        z = step[0] + step[1] * levels
        excess = pairs * logistic(z) - true
        return float(pairs @ np.logaddexp(0, z) - true @ z), np.array([excess.sum(), excess @ levels])

    bounds = [(-_LARGEST_LOG_ODDS, _LARGEST_LOG_ODDS), (0, _LARGEST_BOOST)]
    return Step(*minimize(loss, np.zeros(2), jac=True, bounds=bounds, tol=1e-12).x)
