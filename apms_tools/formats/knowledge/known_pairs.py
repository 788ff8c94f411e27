"""Known interactions: a list of two columns, BioGRID TAB 2 or 3, or PSI-MITAB, told apart by content.

gene_a  gene_b
TP53    MDM2
"""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.errors import CorruptInputError, EmptyInputError
from apms_tools.formats.tables.table import Table
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.messages import counted, log

_BIOGRID_NAMES = ("Official Symbol", "Systematic Name", "SWISS-PROT Accessions")
_BIOGRID = "Official Symbol Interactor A"
_LIST_HEADERS = (("gene_a", "gene_b"), ("bait", "prey"))
_MITAB_HEADERS = ("#ID(s) interactor A", "#ID Interactor A", "#uidA")
_MITAB_FIELD = re.compile(r'[^:|]+:("(?:[^"\\]|\\.)*"|[^|(]*)(?:\(("(?:[^"\\]|\\.)*"|[^|]*)\))?')
_MITAB_NAME_KINDS = ("", "gene name", "display_short", "locus name", "orf name")
_MITAB_METHOD, _MITAB_TYPE, _MITAB_NEGATIVE = 6, 11, 35


def read_known_pairs(path: Path) -> pd.DataFrame:
    """Columns ``a`` and ``b``: each partner's names, joined by ``;``. Genetic and negative results do not count."""
    expect = (_BIOGRID, *_MITAB_HEADERS, *(first for first, _ in _LIST_HEADERS))
    table = read_table(path, expect=expect, headers=[f"column_{number}" for number in range(1, 200)])
    if not len(table):
        raise EmptyInputError(f"{path} lists no pairs. Add a row for each.")
    if table.cells.shape[1] < 2:
        raise CorruptInputError(f"{path} has one column. Write the two partners of a pair side by side, with a tab.")
    if table.find(_BIOGRID):
        kind, pairs = "BioGRID", _biogrid(table)
    elif table.cells.shape[1] >= 6 and table.cells.iloc[:100, 0].str.contains(":").mean() >= 0.5:
        kind, pairs = "PSI-MITAB", _mitab(table.cells)
    else:
        kind, pairs = "a list", _plain_list(table)
    left_out = f"; {len(table) - len(pairs):,} genetic or negative ones do not count" * (len(pairs) < len(table))
    log.info(f"Read {counted(len(pairs), 'known interaction')} from {path} ({kind}){left_out}.")
    return pairs.drop_duplicates(ignore_index=True)


def _plain_list(table: Table) -> pd.DataFrame:
    named = (headers for headers in _LIST_HEADERS if all(map(table.find, headers)))
    first, second = next(named, table.cells.columns[:2])
    return pd.DataFrame({"a": table.names(first), "b": table.names(second)})


def _biogrid(table: Table) -> pd.DataFrame:
    table.require("Official Symbol Interactor B")
    if system := table.find("Experimental System Type"):
        table = table.where((table.cells[system].str.lower() != "genetic").to_numpy())
    sides = {}
    for side in "AB":
        columns = filter(None, (table.find(f"{name} Interactor {side}") for name in _BIOGRID_NAMES))
        first, *others = (table.cells[column].replace("-", "") for column in columns)
        sides[side.lower()] = sum((";" + other for other in others), first)
    return pd.DataFrame(sides)


def _mitab(cells: pd.DataFrame) -> pd.DataFrame:
    """Columns go by position: the header is optional, and every database words it differently."""
    refuted = np.zeros(len(cells), bool)
    for place, pattern in ((_MITAB_METHOD, "genetic"), (_MITAB_TYPE, "genetic"), (_MITAB_NEGATIVE, "^true$")):
        if place < cells.shape[1]:
            refuted |= cells.iloc[:, place].str.contains(pattern, case=False).to_numpy()
    sides = {}
    for place, side in enumerate("ab"):
        identifiers, alternatives, aliases = (cells.iloc[~refuted, place + step] for step in (0, 2, 4))
        codes, fields = pd.factorize(identifiers + "|" + alternatives + "|" + aliases)
        sides[side] = pd.array([_mitab_names(each) for each in fields], dtype="str").take(codes)
    return pd.DataFrame(sides)


def _mitab_names(fields: str) -> str:
    """Of ``database:name(kind)|...``. Synonyms and bare numbers go: they would match other proteins."""
    found = ((name.strip('"'), kind.strip('"')) for name, kind in _MITAB_FIELD.findall(fields))
    return ";".join(name for name, kind in found if kind in _MITAB_NAME_KINDS and not name.isdigit())
