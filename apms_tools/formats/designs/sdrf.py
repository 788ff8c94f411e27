"""SDRF-Proteomics as a design. Rows of one sample are its fractions or re-injections.

source name  characteristics[bait]  comment[data file]
Sample 1     GFP                    gfp_1.raw
"""

from dataclasses import replace

import pandas as pd

from apms_tools.formats.tables.table import Table

FILE_HEADER = "comment[data file]"


def sdrf_runs(table: Table) -> Table:
    """Under the headers of our own design."""
    remedy = "Add it, with each sample's bait."
    baits = table.names(table.require("factor value[bait]", "characteristics[bait]", "bait", remedy=remedy))
    table.refuse_duplicates([FILE_HEADER], "Labelled samples that share a file need a design that names their columns.")
    runs = pd.DataFrame({"run": table.names("source name"), "bait": baits})
    if replicate := table.find("characteristics[biological replicate]"):
        runs["replicate"] = table.cells[replicate]
    factors = [name for name in table.cells.columns if name.lower().startswith("factor value") and "[bait]" not in name]
    runs = runs.join(table.cells[factors])
    # Some files give all the pull-downs from one culture the same source name.
    if not runs.drop_duplicates()["run"].is_unique:
        runs["run"] = runs.agg(" ".join, axis="columns")
    if role := table.find("role", "comment[role]", "characteristics[role]"):
        runs["role"] = table.cells[role]
    return replace(table, cells=runs.assign(file=table.names(FILE_HEADER)))
