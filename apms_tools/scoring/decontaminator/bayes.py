"""Steps 2 and 3: the posteriors of a prey's true mean in the controls and with a bait, and the p-value."""

import numpy as np
from scipy import sparse, special

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.scoring.decontaminator.grid import Grid
from apms_tools.scoring.decontaminator.mock_baits import Scorer
from apms_tools.scoring.decontaminator.noise import Noise, fit_noise, unusually_variable
from apms_tools.study import Study

_PAIRS_AT_ONCE = 256


def posterior(prior: Floats, likelihood: Floats, prey: Ints, level: Ints, preys: int, runs: int) -> Floats:
    """prior(j) x the product over the runs of Pr[level | mean = j], normalised: preys x means.

    Takes logarithms, and the detections alone: a prey's other runs have level 0.
    """
    undetected = runs - np.bincount(prey, minlength=preys)
    times = np.concatenate([np.ones(len(prey)), undetected])
    cells = np.concatenate([prey, np.arange(preys)]), np.concatenate([level, np.zeros(preys, np.intp)])
    histograms = sparse.csr_array((times, cells), shape=(preys, len(prior)))
    return _normalised(prior + histograms @ likelihood)


def bait_posterior(noise: Noise, levels: Ints) -> Floats:
    """From preys x runs. With one run at level i this is Cc(i, j) / sum_j Cc(i, j)."""
    return _normalised(noise.bait_prior + noise.likelihood[levels].sum(axis=1))


def _normalised(logs: Floats) -> Floats:
    probabilities: Floats = special.softmax(logs, axis=1)
    return probabilities


class Experiment:
    """One set of controls with the baits that use it. Their preys together are the paper's P."""

    def __init__(self, study: Study, grid: Grid, control_set: int) -> None:
        """``study`` has the column ``level``."""
        self._study, self._grid = study, grid
        set_of_bait, sets = study.control_sets
        self._controls = sets[control_set]
        bait_runs = np.flatnonzero(np.isin(study.bait_of_run, np.flatnonzero(set_of_bait == control_set)))
        self._preys = study.preys_in(np.concatenate([bait_runs, self._controls]))
        self._in_baits = np.bincount(self._detections(bait_runs)[1], minlength=grid.size)
        self._in_baits[0] = len(bait_runs) * len(self._preys) - self._in_baits.sum()

    def noise(self, controls: Ints) -> Noise:
        prey, level = self._detections(controls)
        place = np.searchsorted(self._preys, prey)
        return fit_noise(place, level, len(self._preys), len(controls), self._in_baits, self._grid)

    def control_posterior(self, noise: Noise, controls: Ints, preys: Ints) -> tuple[Floats, Ints]:
        """The posteriors, and each of the study's preys' row in them. Those in no control share row 0."""
        prey, level = self._detections(controls)
        wanted = np.isin(prey, preys)
        seen = np.unique(prey[wanted])
        row = np.zeros(len(self._study.preys), np.intp)
        row[seen] = np.arange(len(seen)) + 1
        found = row[prey[wanted]], level[wanted]
        return posterior(noise.control_prior, noise.likelihood, *found, len(seen) + 1, len(controls)), row

    def scorer(self, controls: Ints, preys: Ints) -> Scorer:
        """Scores these preys by -log10 p, where p = sum over x >= y of control(x) bait(y)."""
        noise = self.noise(controls)
        control, row = self.control_posterior(noise, controls, preys)
        at_least = np.ascontiguousarray(np.cumsum(control[:, ::-1], axis=1)[:, ::-1])

        def score(preys: Ints, values: Floats) -> Floats:
            levels = np.sort(values.astype(np.intp), axis=1)
            order = np.lexsort(levels.T)
            p = np.empty(len(preys))
            for start in range(0, len(order), _PAIRS_AT_ONCE):
                # Preys with the same levels, now side by side, have the same posterior.
                part = order[start : start + _PAIRS_AT_ONCE]
                is_new = np.diff(levels[part], axis=0, prepend=-1).any(axis=1)
                bait = bait_posterior(noise, levels[part[is_new]])[np.cumsum(is_new) - 1]
                p[part] = np.einsum("ij,ij->i", bait, at_least[row[preys[part]]])
            return np.abs(np.log10(np.clip(p, 1e-300, 1)))

        return score

    def unusually_variable(self) -> Bools:
        """For each of the study's preys."""
        return unusually_variable(*self._detections(self._controls), len(self._study.preys), len(self._controls))

    def _detections(self, runs: Ints) -> tuple[Ints, Ints]:
        rows = self._study.rows_of(runs)
        levels = self._study.column("level")[rows].astype(np.intp)
        return self._study.prey_index[rows][levels > 0], levels[levels > 0]
