"""A study as ROCS sees it: each bait's runs, and each set of controls, with their reproducible runs."""

from dataclasses import dataclass

import numpy as np

from apms_tools.arrays import Floats, Ints, positions_in
from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import listed, log
from apms_tools.parallel import map_threads
from apms_tools.scoring.rocs.reproducibility import Selection, median_spline_threshold, select_runs
from apms_tools.study import Study
from apms_tools.study.study import MEASURE_NAMES


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    role: str
    runs: Ints
    preys: Ints
    """All that were detected: stage N."""
    score_threshold: float
    scores: Floats
    """Preys x runs; -inf where absent or below the threshold."""
    selection: Selection

    def shares_of(self, preys: Ints) -> Floats:
        """Each prey's share of the reproducible runs; 0 for one that the group lacks."""
        return np.append(self.selection.shares, 0.0)[positions_in(self.preys, preys)]


def score_column(study: Study) -> str:
    """``peptide_score`` if every detection has one, else ``value``."""
    return "peptide_score" if _is_complete(study, "peptide_score") else "value"


def find_groups(
    study: Study, *, score_threshold: float | None = None, min_inclusion: float = 0.75, threads: int = 1
) -> list[Group]:
    """The baits in their order, then the sets of controls in theirs."""
    column = score_column(study)
    fits_spline = score_threshold is None and _is_complete(study, "peptide_probability")

    def build(members: tuple[str, str, Ints]) -> Group:
        name, _, runs = members
        preys = study.preys_in(runs)
        detected = study.matrix(preys, runs) > 0
        scores = np.where(detected, study.matrix(preys, runs, column), -np.inf)
        threshold = -np.inf if score_threshold is None else score_threshold
        if fits_spline and len(preys):
            probabilities = study.matrix(preys, runs, "peptide_probability")
            threshold = median_spline_threshold(scores[detected], probabilities[detected])
        if len(preys) and scores.max() < threshold:
            cause = "has a median peptide_probability of 0.5" if fits_spline else f"reaches {threshold:g}"
            raise IncompatibleDataError(
                f"No {column} of '{name}' {cause}; the highest is {scores.max():g}. Set -score_threshold below that."
            )
        scores[scores < threshold] = -np.inf
        return Group(*members, preys, threshold, scores, select_runs(scores, min_inclusion))

    baits = [(name, "bait", study.bait_runs(bait)) for bait, name in enumerate(study.baits)]
    sets = study.control_sets[1] or [np.flatnonzero(study.is_control)]
    controls = [
        ("controls" if len(sets) == 1 else f"controls {number}", "control", runs)
        for number, runs in enumerate(sets, 1)
        if len(runs)
    ]
    return list(map_threads(build, baits + controls, threads=threads, label="Reproducibility"))


def report_groups(study: Study, groups: list[Group], min_inclusion: float) -> None:
    column = score_column(study)
    if column == "value" and "peptide_score" in study.rows and study.rows["peptide_score"].notna().any():
        log.warning("Some detections have no peptide_score, so that column is not used.")
    dropped = np.unique(np.concatenate([group.runs[~group.selection.reproducible] for group in groups]))
    names = f": {listed(study.runs['run'].iloc[dropped])}" if len(dropped) else ""
    judged = MEASURE_NAMES[study.measure] if column == "value" else "peptide scores"
    log.info(f"Judged by their {judged}, {len(dropped):,} of {len(study.runs):,} runs are not reproducible{names}.")
    if failed := {run for group in groups for run in group.runs[group.selection.failed].tolist()}:
        log.info(
            "These runs hold under half of the preys that the others agree on, and count as failed: "
            f"{listed(study.runs['run'].iloc[sorted(failed)])}. To keep every run, set -min_inclusion 1."
        )
    if raised := [group.name for group in groups if group.selection.min_inclusion > min_inclusion]:
        log.info(f"To keep most of the sound runs, -min_inclusion was raised for {listed(raised)}.")
    if single := [group.name for group in groups if group.role == "bait" and group.selection.reproducible.sum() == 1]:
        log.warning(
            f"One run shows no reproducibility, so the FDR does not hold for {listed(single)}: a stray detection "
            "cannot be told from a partner. Add replicates."
        )
    if pairs := [group.name for group in groups if len(group.runs) == 2 and min_inclusion > 0.5]:
        log.info(f"There are too few runs of {listed(pairs)} to tell a poor one from the rest, so both are kept.")


def _is_complete(study: Study, column: str) -> bool:
    return column in study.rows and not np.isnan(study.column(column)[study.column("value") > 0]).any()
