"""Running limma, the peer for intensities. Needs Debian's r-bioc-limma and r-cran-statmod, or the like."""

import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.study import Study

from .timing import Command


class Comparison(NamedTuple):
    study: Study
    bait_runs: Ints
    other_runs: Ints


def against_controls(study: Study) -> dict[str, Comparison]:
    return {
        name: Comparison(study, study.bait_runs(bait), study.control_runs(bait))
        for bait, name in enumerate(study.baits)
    }


def limma(comparisons: Mapping[str, Comparison], *, batches: bool = False, by_bait: bool = False) -> pd.DataFrame:
    """``comparison``, ``prey``, ``t``, ``fdr_higher`` and ``fdr_changed``."""
    columns, tables = {}, []
    for name, (study, *sides) in comparisons.items():
        runs = np.concatenate(sides)
        labels = [f"{name} {run}" for run in runs]
        matrix = pd.DataFrame(study.matrix(np.arange(len(study.preys)), runs), study.preys["prey"], labels)
        columns[name] = matrix
        table = pd.DataFrame({"comparison": name, "run": labels, "is_bait": np.isin(runs, sides[0]) * 1})
        if batches and "batch" in study.runs:
            table["batch"] = study.runs["batch"].to_numpy()[runs]
        if by_bait:
            table["anchor"] = str(matrix.iloc[study.bait_proteins[1]].sum(axis=1).idxmax())
        tables.append(table)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        pd.concat(columns.values(), axis=1).to_csv(folder / "matrix.tsv", sep="\t")
        pd.concat(tables).to_csv(folder / "comparisons.tsv", sep="\t", index=False)
        subprocess.run(command(), cwd=folder, check=True)
        return pd.read_csv(
            folder / "limma.tsv", sep="\t", dtype={"comparison": str, "prey": str}, keep_default_na=False
        )


def command() -> Command:
    return ["Rscript", Path(__file__).with_suffix(".R").resolve(), "matrix.tsv", "comparisons.tsv", "limma.tsv"]
