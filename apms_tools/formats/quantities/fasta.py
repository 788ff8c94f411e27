"""Lengths and gene names from a FASTA file.

>sp|Q00987|MDM2_HUMAN E3 ubiquitin-protein ligase Mdm2 OS=Homo sapiens GN=MDM2
MCNTNMSVPTDGAVTTSQIPASEQETLVRPKPLLLKLLKSVGAQKDTYTMKEVLFYLGQY
"""

import re
from pathlib import Path

import pandas as pd

from apms_tools.errors import CorruptInputError
from apms_tools.formats.quantities.flags import marked
from apms_tools.formats.streams import line_at, read_utf8
from apms_tools.formats.tables.table_reading import peek_text
from apms_tools.identifications.vocabulary import named_contaminant, named_decoy
from apms_tools.messages import listed, log

_HEADER = re.compile(rb"^>[ \t]*(\S*)(.*)", re.MULTILINE)
_GENE = re.compile(rb"\b(?:GN=|gene_symbol:|gene=)([^\s\]]+)")
_NO_RESIDUES = bytes(set(range(256)) - set(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"))


def is_fasta(path: Path) -> bool:
    lines = (line.strip() for line in peek_text(path).splitlines())
    return next((line for line in lines if line and line[:1] not in b";#"), b"").startswith(b">")


def read_fasta(path: Path) -> pd.DataFrame:
    """``prey``, ``gene`` and ``length``: under each entry's name, and under its parts and gene that no other has."""
    content = read_utf8(path)
    headers = list(_HEADER.finditer(content))
    entries = []
    for header, end in zip(headers, [*(each.start() for each in headers[1:]), len(content)], strict=False):
        length = len(content[header.end() : end].translate(None, _NO_RESIDUES))
        if not header[1] or (not length and end == len(content)):
            fault = "has no sequence, so the file is cut off" if header[1] else "has no name"
            raise CorruptInputError(f"{path}, line {line_at(content, header.start())}: the entry {fault}. Mend it.")
        gene = _GENE.search(header[2])
        entries.append((header[1].decode(), gene[1].decode() if gene else "", length or float("nan")))
    known = pd.DataFrame(entries, columns=["prey", "gene", "length"]).astype({"prey": "str", "gene": "str"})
    known = known.drop_duplicates()
    if len(clashes := known["prey"][known["prey"].duplicated()]):
        line = line_at(content, headers[clashes.index[0]].start())
        log.warning(f"{path}, line {line}: of entries with one name, the first is used: {listed(clashes.unique())}.")
    real = known[~marked(known["prey"], named_decoy) & ~marked(known["prey"], named_contaminant)]
    parts = real.assign(prey=real["prey"].str.split("|")).explode("prey").drop_duplicates("prey", keep=False)
    genes = real.assign(prey=real["gene"]).drop_duplicates("prey", keep=False)
    named = pd.concat([known, parts, genes]).astype({"prey": "str", "length": float}).drop_duplicates("prey")
    return named[~named["prey"].isin(["", "sp", "tr", "gi", "ref"])]
