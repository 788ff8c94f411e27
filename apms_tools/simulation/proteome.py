"""Who binds what: protein classes modelled on Fischer et al. (2014), who print few of their ranges."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints

SINGLE_HIT = "con1"
BACKGROUND = {"con2": (1, 5), "con3": (5, 15), "con4": (20, 50)}
"""The range of each contaminant class's mean count, which is the same in every run."""
INTERACTORS = {
    "top2": (None, (15, 40)),
    "top1": (None, (3, 8)),
    "sticky1": ("con2", (5, 10)),
    "sticky2": ("con2", (15, 30)),
    "sticky3": ("con4", (15, 25)),
    "sticky4": ("con4", (35, 60)),
}
"""Each interactor class's background, if it has one, and the range of what the bait adds to it."""
CLASSES = (SINGLE_HIT, *BACKGROUND, *INTERACTORS)
_SINGLE_HIT_SHARE = 170 / 400
_LARGEST_POOL = 15_000


class Purification(NamedTuple):
    """The proteins of one bait's runs."""

    preys: Ints
    classes: Ints
    """Positions in ``CLASSES``."""
    means: Floats
    """Mean counts at ordinary depth; 0 for single hits, which turn up once whatever the depth."""


@dataclass(frozen=True)
class Proteome:
    """Proteins are numbered: the background, then the baits' own, then those that do not stick to beads."""

    background_classes: Ints
    background_means: Floats
    baits: int
    pool: int
    single_hits: int
    interactors: dict[str, int]

    @classmethod
    def draw(cls, rng: np.random.Generator, *, baits: int, contaminants: int, interactors: int) -> "Proteome":
        single_hits = round(contaminants * _SINGLE_HIT_SHARE)
        per_class = dict(zip(INTERACTORS, _shares(interactors, len(INTERACTORS)), strict=True))
        sizes = dict(zip(BACKGROUND, _shares(contaminants - single_hits, len(BACKGROUND)), strict=True))
        for name, (background, _) in INTERACTORS.items():
            if background:
                sizes[background] += per_class[name]
        tops = max(per_class["top1"] + per_class["top2"] - 1, 0)
        return cls(
            np.repeat([CLASSES.index(name) for name in sizes], list(sizes.values())),
            np.concatenate([rng.uniform(*BACKGROUND[name], size) for name, size in sizes.items()]),
            baits,
            single_hits + max(tops, min(tops * baits, _LARGEST_POOL)),
            single_hits,
            per_class,
        )

    @property
    def size(self) -> int:
        return self.own_protein(self.baits) + self.pool

    def own_protein(self, bait: int) -> int:
        return len(self.background_means) + bait

    def control(self) -> Purification:
        return Purification(np.arange(len(self.background_means)), self.background_classes, self.background_means)

    def purification(self, rng: np.random.Generator, bait: int) -> Purification:
        """The bait's own protein is one of its ``top2``; its other partners are drawn afresh."""
        tops = [name for name in ("top2", "top1") for _ in range(self.interactors[name])]
        specific = np.array([CLASSES.index(name) for name in tops + [SINGLE_HIT] * self.single_hits], int)
        own = np.array([self.own_protein(bait)] * bool(tops), int)
        drawn = self.own_protein(self.baits) + rng.choice(self.pool, len(specific) - len(own), replace=False)
        classes = np.concatenate([self.background_classes, specific])
        means = np.concatenate([self.background_means, np.zeros(len(specific))])
        for name, (background, added) in INTERACTORS.items():
            if background:
                unbound = np.flatnonzero(classes == CLASSES.index(background))
                classes[rng.choice(unbound, self.interactors[name], replace=False)] = CLASSES.index(name)
            means[classes == CLASSES.index(name)] += rng.uniform(*added, self.interactors[name])
        return Purification(np.concatenate([self.control().preys, own, drawn]), classes, means)


def _shares(total: int, parts: int) -> list[int]:
    return [(total + parts - 1 - part) // parts for part in range(parts)]
