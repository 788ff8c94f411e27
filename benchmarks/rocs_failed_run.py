"""ROCS on simulated counts in which one bait run has lost nine in ten of its detections, and SAINT after it."""

import numpy as np
import pandas as pd

from apms_tools.evaluation.recovery import PAIR, average_precision
from apms_tools.messages import log
from apms_tools.scoring import rocs, saint
from apms_tools.simulation.proteome import SINGLE_HIT
from apms_tools.simulation.studies import simulate

SIMULATIONS = 20
CONTROLS = 12


def trial(replicates: int, seed: int) -> dict[str, float]:
    study, truth = simulate(replicates=replicates, controls=CONTROLS, seed=seed)
    lost = (study.run_index == 0) & (np.random.default_rng(seed).random(len(study.rows)) < 0.9)
    study = study.with_rows(study.rows[~lost])
    result = rocs.analyse(study, draws=128)
    reproducible = result.groups[0].selection.reproducible
    row = {"replicates": replicates, "failed_dropped": float(not reproducible[0]), "sound_left": reproducible[1:].sum()}
    tables = {
        "saint": saint.score(study),
        "saint_after_r": saint.score(rocs.cleaned_study(study, result, "R")),
        "rocs": result.scores,
    }
    for name, table in tables.items():
        scores = truth.merge(table, on=PAIR, how="left")
        called, true = scores["fdr"] <= 0.05, scores["interactor"]
        row[f"{name}_precision"] = average_precision(scores["score"], true)
        row[f"{name}_true"], row[f"{name}_false"] = (called & true).sum(), (called & ~true).sum()
        row[f"{name}_single_hits"] = (called & (scores["class"] == SINGLE_HIT)).sum()
    return row


if __name__ == "__main__":
    log.disabled = True
    trials = pd.DataFrame([trial(replicates, seed) for replicates in (3, 4, 6, 9) for seed in range(SIMULATIONS)])
    print(trials.groupby("replicates").mean().T.round(3).to_string())
