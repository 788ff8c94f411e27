"""Which quantities a search gives beside its measure, and the detections that carry them."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from apms_tools.identifications.evidence import Evidence
from apms_tools.identifications.quantities import BEST
from apms_tools.identifications.search import PEPTIDE_NUMBER
from apms_tools.messages import listed
from apms_tools.notices import Notice
from apms_tools.study.matching import run_name
from apms_tools.study.quantities import BY_MATCHING, INTENSITY, PEPTIDES, PREY_COLUMNS, QUANTITIES, SPECTRA

COLUMN_OF = {"intensity": INTENSITY, "count": SPECTRA, PEPTIDE_NUMBER: PEPTIDES}


def runs_with_holdings(file: Evidence, measure: str) -> pd.DataFrame:
    """The file's runs, each with whether it ``holds_`` each quantity, and whether the file does ``list_peptides``."""
    runs = file.runs
    is_channel = runs["channel"] != ""
    is_plex = ~is_channel & runs["spectra_file"].isin(runs["spectra_file"][is_channel])

    def states(quantity: str) -> pd.Series:
        return runs["run"].isin(file.quantities["run"][file.quantities["measure"] == quantity].unique())

    # The spectra of a plex are of all its channels. Where some have lost their run, the others are not all there were.
    counts = ~is_channel & ("count" in file.measures and (measure == "count" or bool(runs["located"].all())))
    lists_peptides = bool(runs["spectra"].any())
    holdings = {
        "count": counts,
        "intensity": states("intensity") | (~is_plex & bool(file.peptides["intensity"].any())),
        PEPTIDE_NUMBER: (counts & lists_peptides) | states(PEPTIDE_NUMBER),
    }
    return runs.assign(list_peptides=lists_peptides, **{f"holds_{name}": held for name, held in holdings.items()})


def held_by_all(runs: pd.DataFrame, totals: pd.DataFrame, measure: str) -> list[str]:
    """The further quantities that every ``sample`` has. Of another, a sample that lacks it would seem to be empty."""
    samples = runs["sample"].iloc[totals["run"][totals[measure] > 0].unique()].dropna()
    runs, held = runs[runs["sample"].isin(samples)], []
    for name in (name for name in COLUMN_OF if name != measure):
        holds = runs[f"holds_{name}"].groupby(runs["sample"]).any()
        if holds.any() and holds.all():
            held.append(name)
        elif holds.any():
            lacking = tuple(map(run_name, holds.index[~holds]))
            text = (
                f"The {QUANTITIES[COLUMN_OF[name]].title} are left out, because there are none for {listed(lacking)}."
            )
            remedy = "If these are later fractions, give them the 'run' of their first in the design."
            Notice("quantity_of_some_runs", text, remedy if name == "intensity" else "", is_warning=False).tell()
    return held


def detection_rows(totals: pd.DataFrame, preys: pd.DataFrame, measure: str, further: Collection[str]) -> pd.DataFrame:
    """From ``quantify``'s totals, with their ``source``. Runs of one source are pooled."""
    columns = {measure: "value"} | {name: COLUMN_OF[name] for name in further}
    rules = {column: QUANTITIES[column].merged_by for name, column in columns.items() if name != measure}
    rows = totals[(totals[list(columns)] > 0).any(axis="columns")].rename(columns=columns)
    rows = rows.assign(**{name: rows[name].where(rows["value"] > 0) for name in BEST})
    # Sorted values add up to the same bits in whatever order the files came.
    pooled = rows.sort_values(["value", *rules]).groupby(["source", "prey"], as_index=False)
    rows = pooled.agg(BEST | {"value": "max" if measure == "score" else "sum"} | rules)
    if "count" in columns and "intensity" in columns:
        matched = (rows[columns["intensity"]] > 0) & (rows[columns["count"]] == 0)
        rows[BY_MATCHING] = matched.astype(np.float64)
    # Preys are numbered as they appear, which the further quantities must not change.
    rows = rows.iloc[np.argsort(rows["value"].to_numpy() == 0, kind="stable")].reset_index(drop=True)
    rows = rows.join(preys.reindex(rows["prey"]).reset_index(drop=True))
    unused = [name for name in rows.columns.intersection([*BEST, *PREY_COLUMNS]) if rows[name].isna().all()]
    return rows.drop(columns=unused)
