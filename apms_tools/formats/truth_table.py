"""A simulation's truth, as APMSSimulate writes it.

bait   prey    interactor
BAIT1  SIM001  true
"""

from pathlib import Path

import pandas as pd

from apms_tools.errors import EmptyInputError
from apms_tools.formats.tables.table_reading import read_table


def read_truth_table(path: Path) -> pd.DataFrame:
    table = read_table(path, expect=("bait", "prey", "interactor"))
    table.require("interactor", remedy="A plain list of true pairs goes to -known.")
    if not len(table):
        raise EmptyInputError(f"{path} has a header but no rows. Check the step that wrote it.")
    table.names("interactor")
    truth = {"bait": table.names("bait"), "prey": table.names("prey"), "interactor": table.booleans("interactor")}
    table.refuse_duplicates(["bait", "prey"], "Keep one row.")
    return pd.DataFrame(truth).astype({"interactor": bool})
