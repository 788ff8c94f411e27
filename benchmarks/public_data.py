"""The public studies. None is part of the repository."""

from functools import cache

import numpy as np
import pandas as pd

from apms_tools.formats.request import ReadOptions
from apms_tools.loading.input_files import read_detections
from apms_tools.loading.studies import load_study
from apms_tools.study import Study
from apms_tools.study.assembly import assemble
from apms_tools.study.design import Design
from apms_tools.study.detections import Detections

from . import PUBLIC

STUDIES = ("tip49", "hippo", "asd8")
CONTROL_SETS = ("tip49", "hippo", "gfp_ap", "gfp_bioid", "mafg")
FURTHER_CONTROL_SETS = (
    *("pgrmc1_maxquant", "pgrmc1_fragpipe", "bag3", "cbl", "yeast_rbp"),
    *("ywhab", "tmt_crebbp", "tmt_esr1", "tmt_tamoxifen"),
)
"""All of intensities."""


def study(name: str) -> Study:
    if name == "mafg":
        return load_study([PUBLIC / "mafg/report.pg_matrix.tsv"], PUBLIC / "mafg/design.csv")
    if name.startswith("pgrmc1"):
        return _pgrmc1("proteinGroups.txt" if name.endswith("maxquant") else "combined_protein.tsv")
    if name not in STUDIES:
        return benchmark(name)
    return load_study([PUBLIC / name / "inter.txt"], PUBLIC / name / "design.tsv", PUBLIC / name / "prey.txt")


def controls(name: str) -> Study:
    """A study of one set's control runs alone, all in one group."""
    files = {"gfp_ap": "GFP_AP-MS_matrix.txt", "gfp_bioid": "reprint.spc.tsv"}
    if name in files:
        return _as_controls(read_detections([PUBLIC / "gfp_controls" / files[name]], ReadOptions()))
    whole = study(name)
    return whole.with_runs(np.flatnonzero(whole.is_control))


def benchmark_names(kind: str) -> list[str]:
    """Of the studies with intensities and a truth: pull-down, spike-in or conditions."""
    return pd.read_csv(PUBLIC / "benchmark/studies.tsv", sep="\t").query("kind == @kind")["name"].tolist()


@cache
def benchmark(name: str) -> Study:
    return load_study([PUBLIC / "benchmark" / name / "matrix.tsv.gz"], PUBLIC / "benchmark" / name / "design.tsv")


def benchmark_table(name: str, table: str) -> pd.DataFrame:
    return pd.read_csv(PUBLIC / "benchmark" / name / f"{table}.tsv", sep="\t", dtype="str", keep_default_na=False)


def bioplex() -> Study:
    """65 baits of one run each, and no controls."""
    return load_study([PUBLIC / "bioplex/bioplex_apoptosis_full.tsv"], options=ReadOptions(run_column="idRun"))


def known_pairs() -> pd.DataFrame:
    return pd.read_csv(PUBLIC / "known/pairs.tsv.gz", sep="\t", dtype="str", keep_default_na=False)


def _pgrmc1(file: str) -> Study:
    """Its intensities. The cells without the bait are controls, matched by the drug AG205."""
    detections = read_detections([PUBLIC / "pgrmc1" / file], ReadOptions(measure="intensity"))
    runs = pd.Series(detections.sources)
    is_control, drug = runs.str.startswith("MIAPACA"), runs.str.contains("AG205").map({True: "_AG205", False: ""})
    design = {
        "run": runs,
        "bait": is_control.map({True: "MIAPACA", False: "PGRMC1"}) + drug,
        "role": is_control.map({True: "control", False: "bait"}),
        "bait_protein": is_control.map({True: "", False: "PGRMC1"}),
        "control_group": "cells" + drug,
    }
    return assemble(detections, Design.of("the benchmark", pd.DataFrame(design)))


def _as_controls(detections: Detections) -> Study:
    design = pd.DataFrame({"run": detections.sources, "bait": "GFP", "role": "control"})
    return assemble(detections, Design.of("the benchmark", design))
