"""Reading the table of enriched sets that APMSAnnotate writes."""

from pathlib import Path

import pandas as pd

from apms_tools.formats.tables.table_reading import read_table


def read_sets_table(path: Path) -> pd.DataFrame:
    table = read_table(path, expect=["set"]).with_decimal_points()
    table.require("set", remedy="Give the -out_sets of APMSAnnotate.")
    return pd.DataFrame(
        {name: table.names(name) for name in ("bait", "set")}
        | {name: table.cells[table.require(name)] for name in ("members", "similar_sets")}
        | {name: table.numbers(name, missing=None, minimum=0) for name in ("found", "detected", "fold_enrichment")}
        | {"fdr": table.numbers("fdr", missing=None, minimum=0, maximum=1)}
        | {"significant": table.booleans("significant").to_numpy(dtype=bool, na_value=False)}
    )
