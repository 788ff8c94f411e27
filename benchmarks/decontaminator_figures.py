"""Figures 3 and 4 of Lavallee-Adam et al. (2011) on simulated studies, and the time at their size.

python -m benchmarks.decontaminator_figures
"""

import time

import numpy as np
import pandas as pd

from apms_tools.scoring import decontaminator
from apms_tools.simulation.proteome import SINGLE_HIT
from apms_tools.simulation.studies import Simulation, simulate

from .tables import Rows, print_tables

RUNS = 14
SEEDS = (1, 2, 3)
LEVELS = (0.01, 0.02, 0.03, 0.05, 0.15)


def like_the_paper(measure: str, seed: int) -> Simulation:
    """14 baits of one run, 14 controls and about 2,400 preys, with sporadic contaminants in all runs.

    The simulator gives single hits to baits alone, so the controls take over those of 14 further baits.
    """
    study, truth = simulate(
        baits=2 * RUNS,
        replicates=1,
        controls=RUNS,
        contaminants=300,
        interactors=240,
        measure=measure,
        distribution="negative_binomial",
        no_outlier=True,
        seed=seed,
    )
    hits = truth[truth["class"] == SINGLE_HIT]
    baits = pd.Index(study.baits).get_indexer(pd.Index(hits["bait"]))
    preys = pd.Index(study.preys["prey"]).get_indexer(pd.Index(hits["prey"]))
    is_hit = study.pair_of_row(baits, preys) >= 0
    rows = study.rows.assign(run_index=study.run_index + RUNS * (is_hit & (study.run_index >= RUNS)))
    joined = study.with_rows(rows)
    return Simulation(joined.with_runs(np.r_[:RUNS, 2 * RUNS : 3 * RUNS]), truth)


def calls(simulation: Simulation, method: str, controls: int) -> dict[str, float]:
    """The pairs called at each estimated FDR, and how many of them are false."""
    start = time.process_time()
    scores = decontaminator.score(simulation.study.with_runs(np.arange(RUNS + controls)), method=method)
    row = {"cpu_seconds": time.process_time() - start}
    judged = scores.merge(simulation.truth)
    for level in LEVELS:
        called = judged["interactor"][judged["fdr"] <= level]
        row |= {f"called_{level:g}": len(called), f"false_{level:g}": int((~called).sum())}
    return row


def figures() -> Rows:
    """The pairs called at each stated FDR, and in brackets the share that is false; means of three studies."""
    yield ["measure", "method", "controls", *(f"{level:.0%}" for level in LEVELS), "CPU seconds"]
    cases = [("zscore", RUNS), *(("decontaminator", controls) for controls in (14, 12, 10, 8, 6, 4))]
    for measure in ("score", "count", "intensity"):
        simulations = [like_the_paper(measure, seed) for seed in SEEDS]
        for method, controls in cases if measure == "score" else cases[:2]:
            means = pd.DataFrame([calls(each, method, controls) for each in simulations]).mean()
            found = [(means[f"called_{level:g}"], means[f"false_{level:g}"]) for level in LEVELS]
            cells = (f"{called:,.0f} ({false / called:.1%})" if called else "0" for called, false in found)
            yield [measure, method, str(controls), *cells, f"{means['cpu_seconds']:.1f}"]


if __name__ == "__main__":
    print_tables(figures, simulated=("figures",))
