"""STRING's links, and the file of aliases or of protein information that names their proteins.

protein1             protein2             combined_score       #string_protein_id    alias   source
9606.ENSP00000269305 9606.ENSP00000417281 999                  9606.ENSP00000269305  P04637  UniProt_AC
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from apms_tools.errors import MissingParameterError
from apms_tools.formats.knowledge.downloads import each_once, first_line, read_in_pieces, unzipped
from apms_tools.formats.tables.table import Table, header_key
from apms_tools.formats.tables.table_reading import peek_text

SCORE = "combined_score"
_SIDES = (("protein1", "protein2"), ("node1", "node2"))
"""Of the downloads, and of a network that is exported from the website."""
_ID_HEADERS = ("#string_protein_id", "protein_external_id")
_ID = r"\d+\.\S+"
_SOURCES = r"(UniProt_(AC|ID|GN_Name|GN_OrderedLocusNames|GN_ORFNames|DR_RefSeq)|HGNC_symbol|BioMart_HUGO)( |$)"
"""Those of accessions and current symbols. Synonyms would match other proteins."""
_FUNCTIONAL = ("neighborhood", "neighborhood_on_chromosome", "coexpression")


def is_links(table: Table) -> bool:
    return bool(table.find(SCORE)) and any(all(map(table.find, sides)) for sides in _SIDES)


def is_functional(table: Table) -> bool:
    """Whether the links also count coexpression and the like. The shortest files show that by their name alone."""
    return bool(table.find(*_FUNCTIONAL)) or "protein.links" in table.path.name


def is_aliases(path: Path) -> bool:
    if _has_id_header(first_line(path)):
        return True
    return path.stat().st_size < 2**20 and _has_id_header(_start_of_small_file(path))


def read_aliases(paths: Sequence[Path]) -> dict[str, str]:
    """Each of STRING's identifiers with its protein's names, joined by ``;``."""
    names: dict[str, set[str]] = {}
    for path in paths:
        for table in read_in_pieces(path, expect=_ID_HEADERS, headers=(), is_plain=_has_id_header):
            cells = table.cells
            if source := table.find("source"):
                cells = cells[cells[source].str.count(_SOURCES) > 0]
            columns = cells[table.require(*_ID_HEADERS)], cells[table.require("alias", "preferred_name")]
            for identifier, alias in zip(*(column.tolist() for column in columns), strict=True):
                names.setdefault(identifier, {identifier.partition(".")[2]}).add(alias)
    return {identifier: ";".join(sorted(aliases)) for identifier, aliases in names.items()}


def links(table: Table, aliases: Mapping[str, str], least_score: float) -> pd.DataFrame:
    """Those that reach ``least_score``, from 0 to 1. The downloads count in thousandths."""
    scores = table.numbers(SCORE, missing=None, minimum=0, maximum=1000)
    scores = scores / 1000 if scores.max() > 1 else scores
    headers = next(sides for sides in _SIDES if all(map(table.find, sides)))
    kept = table.where(scores >= least_score)
    records = {"method": each_once(pd.Series(scores[scores >= least_score]), "STRING {:.3f}".format)}
    for side, header in zip("ab", headers, strict=True):
        cells = kept.names(header)
        if len(cells) and re.fullmatch(_ID, cells.iloc[0]):
            if not aliases:
                raise MissingParameterError(
                    f"{table.path} names proteins by STRING's own identifiers, such as '{cells.iloc[0]}'. "
                    "APMSAnnotate takes it together with the organism's protein.aliases file, both as -known."
                )
            records[f"taxon_{side}"] = each_once(cells, lambda each: each.partition(".")[0])
            cells = each_once(cells, lambda each: aliases.get(each, ""))
        records[side] = cells
    return pd.DataFrame(records)


def _has_id_header(text: str) -> bool:
    return any(header_key(header) in header_key(text) for header in _ID_HEADERS)


def _start_of_small_file(path: Path) -> str:
    """An extract may have been through a spreadsheet, and have a title or another encoding."""
    with unzipped(path) as whole:
        return peek_text(whole, size=2**10)[: 2**10].decode(errors="replace")
