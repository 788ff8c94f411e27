"""Headers that take several rows, as spreadsheets have them.

           Spectral counts    Raw abundance
Accession  ip_1  gfp_1        ip_1  gfp_1
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from apms_tools.formats.tables.delimited import Row

_BLANK = re.compile(r"|X(\.\d+)?|Unnamed: \d+|\.\.\.\d+")
"""An empty cell, or what R and pandas make of it."""


def joined_headers(names: list[str], titles: Sequence[Row], body: list[Row]) -> tuple[list[str], list[Row]]:
    """Each column's name and the rows of data. Rows are joined only where one alone leaves columns unnamed or alike."""
    repeated = {name for name, times in Counter(names).items() if name and times > 1}
    if len(body) > 1 and _continues_header(names, repeated, body[0].cells):
        width = max(len(names), len(body[0].cells))
        columns = zip_longest(names, _spread(names, width), body[0].cells, fillvalue="")
        return [f"{top} {cell}".strip() if cell else name for name, top, cell in columns], body[1:]
    if repeated:
        above = [_spread(row.cells, len(names)) for row in titles if any(row.cells[1:])][-3:]
        for rows in [*([row] for row in reversed(above)), above[-2:]]:
            labels = [" ".join(filter(None, cells)) for cells in zip(*rows, strict=True)] or [""] * len(names)
            needed = {label for label, name in zip(labels, names, strict=True) if name in repeated}
            joined = [
                f"{top} {name}".strip() if name and top in needed else name
                for top, name in zip(labels, names, strict=True)
            ]
            if len(set(joined) - {""}) == sum(map(bool, joined)):
                return joined, body
    return names, body


def _continues_header(names: list[str], repeated: set[str], below: list[str]) -> bool:
    """The row is empty under the first header, and tells apart the columns that have none of their own."""
    pairs = list(zip_longest(names, below, fillvalue=""))
    first = next((place for place, (name, _) in enumerate(pairs) if name), 0)
    unclear = [cell for name, cell in pairs[first:] if name in repeated or (cell and not name)]
    return not any(below[: first + 1]) and bool(unclear) and all(unclear)


def _spread(cells: list[str], width: int) -> list[str]:
    """A merged cell holds its text in the first of its columns."""
    spread: list[str] = []
    for cell in (cells + [""] * width)[:width]:
        spread.append("".join(spread[-1:]) if _BLANK.fullmatch(cell) else cell)
    return spread
