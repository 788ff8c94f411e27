"""How well the fdr of CompPASSScore holds: on simulated studies, on real controls called baits, and on BioPlex."""

import logging
from typing import Any

import numpy as np
import pandas as pd

from apms_tools.messages import log
from apms_tools.scoring import comppass
from apms_tools.simulation.studies import simulate
from apms_tools.study import Study
from apms_tools.study.assembly import as_detections, assemble
from apms_tools.study.design import Design

from . import public_data

METHODS = ("comppass", "mist")


def calls(study: Study, method: str) -> tuple[pd.DataFrame, int]:
    scores = comppass.score(study, method=method)
    return scores[scores["fdr"] <= 0.05], len(scores)


def as_baits(controls: Study, bait_of_run: dict[str, str]) -> Study:
    chosen = controls.with_runs(np.flatnonzero(controls.runs["run"].isin(bait_of_run)))
    design = pd.DataFrame({"run": list(bait_of_run), "bait": list(bait_of_run.values()), "role": "bait"})
    return assemble(as_detections(chosen, "public data"), Design.of("the benchmark", design))


def simulated() -> None:
    print("Simulated, 5 studies each: share of calls that are false / share of interactors called")
    for measure, baits, runs in [("count", 30, 1), ("count", 30, 2), ("count", 8, 3), ("intensity", 30, 2)]:
        for method in METHODS:
            true = called = present = 0
            for seed in range(5):
                study, truth = simulate(
                    baits=baits,
                    replicates=runs,
                    controls=0,
                    interactors=30,
                    measure=measure,
                    distribution="negative_binomial",
                    seed=seed,
                )
                found = calls(study, method)[0].merge(truth, on=["bait", "prey"])
                true, called = true + found["interactor"].sum(), called + len(found)
                present += truth["interactor"].sum()
            false = 1 - true / called if called else 0
            print(f"  {measure} {baits} x {runs} {method}: {false:.3f} / {true / present:.2f}")


def without_interactors() -> None:
    print("Simulated without interactors, 15 baits: studies of 20 with any call")
    for runs in (1, 2):
        design: dict[str, Any] = {"baits": 15, "replicates": runs, "controls": 0, "contaminants": 100, "interactors": 0}
        studies = [simulate(**design, distribution="negative_binomial", seed=seed).study for seed in range(20)]
        for method in METHODS:
            print(f"  {runs} per bait, {method}: {sum(len(calls(study, method)[0]) > 0 for study in studies)}")


def controls_as_baits() -> None:
    print("Controls called baits, where every call is false: calls / pairs")
    for name in ("gfp_ap", "gfp_bioid", "hippo"):
        controls = public_data.controls(name)
        runs = controls.runs.sort_values("input_order")["run"].tolist()
        shuffled = np.random.default_rng(1).permutation(runs).tolist()
        designs = {"alone": (runs, 1), "random pairs": (shuffled, 2), "neighbours": (runs, 2)}
        for grouping, (order, size) in designs.items():
            whole = order[: len(order) // size * size]
            study = as_baits(controls, {run: f"bait {place // size}" for place, run in enumerate(whole)})
            results = {method: calls(study, method) for method in METHODS}
            shown = ", ".join(f"{method} {len(found)} / {pairs}" for method, (found, pairs) in results.items())
            print(f"  {name}, {len(whole)} runs, {grouping}: {shown}")


def bioplex() -> None:
    study = public_data.bioplex()
    known = {frozenset(pair) for pair in public_data.known_pairs().to_numpy()}
    print("BioPlex, without the baits' own proteins: known pairs / pairs")
    for method in METHODS:
        scores = comppass.score(study, method=method).query("not is_bait_protein")
        is_known = np.array([frozenset(pair) in known for pair in zip(scores["bait"], scores["prey"], strict=True)])
        called = is_known[scores["fdr"] <= 0.05]
        print(f"  {method}: called {called.sum()} / {len(called)}, all {is_known.sum()} / {len(is_known)}")


if __name__ == "__main__":
    log.setLevel(logging.ERROR)
    simulated()
    without_interactors()
    controls_as_baits()
    bioplex()
