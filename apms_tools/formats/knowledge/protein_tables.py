"""Lists of proteins, and the headers under which a table names them."""

from pathlib import Path

from apms_tools.errors import EmptyInputError
from apms_tools.formats.tables.table_reading import read_table

PROTEIN_HEADERS = ("protein", "accession", "protein_id")


def read_reference(path: Path) -> list[str]:
    """A bare list, or a table with a column of proteins."""
    table = read_table(path, expect=PROTEIN_HEADERS, headers=("protein",))
    if not len(table):
        raise EmptyInputError(f"{path} lists no proteins. Write one on each line.")
    return table.names(table.require(*PROTEIN_HEADERS)).tolist()
