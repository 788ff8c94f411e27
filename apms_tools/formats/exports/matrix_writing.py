"""The prey-by-run matrix: normalised values if the study has them, and 0 for "not detected".

prey    gene  p53_1  p53_2  ctrl_1
Q00987  MDM2  12     13     0
"""

from pathlib import Path

import pandas as pd
from scipy import sparse

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.tables.table_writing import write_pieces
from apms_tools.messages import listed
from apms_tools.study import Study

_CELLS_AT_ONCE = 2_000_000


def by_prey(study: Study, column: str) -> "sparse.csr_array":
    shape = len(study.preys), len(study.runs)
    return sparse.csr_array((study.column(column), (study.prey_index, study.run_index)), shape=shape)


def write_matrix(study: Study, path: Path) -> None:
    names = study.preys[["prey", "gene"]]
    if clashes := sorted(set(study.runs["run"]) & set(names)):
        raise IncompatibleDataError(f"A run is called {listed(clashes)}, as a column of the matrix is. Rename it.")
    values = by_prey(study, study.quantity)
    step = max(1, _CELLS_AT_ONCE // len(study.runs))
    parts = (slice(start, start + step) for start in range(0, max(len(names), 1), step))
    write_pieces(
        (names[p].join(pd.DataFrame(values[p].toarray(), names.index[p], study.runs["run"])) for p in parts), path
    )
