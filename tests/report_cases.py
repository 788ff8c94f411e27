"""Small invented inputs that the tests of the page and of the PDF share."""

from dataclasses import replace

import numpy as np
import pandas as pd

from apms_tools.pipeline import Plan, analyse
from support import study_of

HOSTILE = ["</script><img src=x>", "<b>&amp;</b><!--", '<a href="x">y</a>', "=1+1", "%{x}$y$", "__proto__"]


def time_course():
    """A study whose conditions are not in the alphabet's order, with annotated scores, differences and sets."""
    values = {
        "BAIT": [50, 52, 50, 48, 25, 26, 0, 0],
        "rises": [0, 0, 10, 12, 30, 34, 0, 0],
        "falls": [40, 44, 20, 22, 0, 0, 0, 1],
        "stays": [20, 21, 22, 20, 10, 11, 1, 0],
        "sticky": [9, 8, 9, 9, 8, 9, 4, 3],
    }
    baits = ["rest", "rest", "early", "early", "late", "late", None, None]
    study = study_of(values, baits, bait_protein=["BAIT"] * 6 + [""] * 2, batch=["mon", "tue"] * 4)
    study = replace(study, runs=study.runs.assign(input_order=[1, 0, 2, 3, 4, 5, 6, 7]))
    called = {"alpha": 0.05, "adjustment": "bh", "significant": lambda table: table["adjusted"] <= 0.05}
    of_preys = {
        "prey": list(values),
        "score": [5.0, 4, 3, 2, 1],
        "log2_fold_change": [6.0, 4, 3, 1.5, 1],
        "adjusted": [1e-6, 1e-4, 0.005, 0.03, 0.08],
        "known": [False, True, False, True, False],
        "known_evidence": ["", "Affinity Capture-MS", "", "Two-hybrid", ""],
        "sets": ["", "Ring complex", "Ring complex;Lid", "", ""],
        "contaminant_frequency": [0, 0, 0.2, np.nan, 0.9],
    }
    scores = pd.concat(pd.DataFrame(of_preys).assign(bait=bait, **called) for bait in ("rest", "early", "late"))
    changes = {
        "prey": list(values),
        "score": [0.1, 5, 4, 1, 0.5],
        "log2_fold_change": [0.0, 5, -2, 0.1, 0.3],
        "adjusted": [0.9, 1e-4, 0.01, 0.5, 0.7],
        "change": ["stronger", "gained", "weaker", "stronger", "stronger"],
        "absent_from": ["", "rest", "", "", ""],
        "enrichment_bait": [6.0, 5, 2, 4, 1],
        "enrichment_reference": [6.0, 0, 4, 4, 1],
    }
    compared = {"method": "differential", "reference": "rest", "scale_by": "bait", "log2_recovery": -1.0}
    differences = pd.concat(pd.DataFrame(changes).assign(bait=bait, **compared, **called) for bait in ("early", "late"))
    sets = pd.DataFrame({"set": ["Ring complex", "Lid", "Chance"], "fdr": [0.001, 0.01, 0.9]}).assign(
        bait="rest",
        members=["falls;rises", "falls", "stays"],
        similar_sets="",
        found=[2, 1, 1],
        detected=2,
        fold_enrichment=2.5,
        significant=[True, True, False],
    )
    return study, scores, differences, sets


def named(names):
    """Six names, as preys, runs, two baits and sets, with every pair significant."""
    study = study_of({name: [90, 80, 70, 9, 0, 0] for name in names}, [names[0]] * 2 + [names[1]] * 2 + [None] * 2)
    study = replace(study, runs=study.runs.assign(run=sorted(names), bait_protein="", batch=names[2:4] * 3))
    scores = analyse(study, Plan("tspm")).scores.assign(significant=True, sets=names[4])
    return study, scores, time_course()[3].assign(bait=names[0], set=names[3:])
