"""Proteins and their identification scores, from idXML, protXML, mzTab or a table.

protein   probability  is_decoy
YAL001C   0.98         false
"""

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from lxml import etree

from apms_tools.errors import CorruptInputError, IncompatibleDataError
from apms_tools.formats.knowledge.protein_tables import PROTEIN_HEADERS
from apms_tools.formats.searches import openms
from apms_tools.formats.searches.idxml_writing import idxml_of
from apms_tools.formats.searches.mztab import parameter_name, read_mztab
from apms_tools.formats.searches.mztab_search import read_mztab_search, rises
from apms_tools.formats.searches.xml_files import check_well_formed, elements
from apms_tools.formats.streams import open_input, to_utf8
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.identifications.direction import refuse_conflict, stated_direction
from apms_tools.identifications.proteins import Proteins
from apms_tools.identifications.search import Hit, Run, Search
from apms_tools.identifications.vocabulary import named_decoy
from apms_tools.messages import counted, listed, log

_INFER = "Infer the proteins first, as OpenMS's ProteinInference and Epifany do."


class Identifications(NamedTuple):
    proteins: Proteins
    as_idxml: Callable[[], etree._ElementTree]


def read_protein_scores(path: Path) -> Identifications:
    with open_input(path) as stream:
        start = stream.read(4096)
    start = b"" if start.startswith((b"PAR1", b"PK")) else to_utf8(start, path, partial=True)
    if start.lstrip().startswith(b"<"):
        read = _idxml if openms.xml_format(path, "idXML", "protXML") == "idXML" else _protxml
    else:
        read = _mztab if re.search(rb'(?im)^"?(MTD|COM)"?\t', start) else _table
    found = read(path)
    proteins = found.proteins
    decoys = counted(int(proteins.is_decoy.sum()), "decoy")
    log.info(f"Read {counted(len(proteins.names), 'protein')} with {decoys}, scored by '{proteins.score_type}'.")
    return found


def _idxml(path: Path) -> Identifications:
    """Not through pyOpenMS, which cannot change a group's score: the file is passed on with all that it holds."""
    check_well_formed(path)
    rows, kinds = [], set()
    for element in elements(path, "ProteinIdentification", "PeptideIdentification"):
        for hit in element.iterchildren("{*}ProteinHit"):
            kinds.add((element.get("score_type", ""), element.get("higher_score_better") in ("true", "1")))
            flags = {(each.get("name"), each.get("value")) for each in hit}
            is_decoy = bool(flags & {("target_decoy", "decoy"), ("isDecoy", "1"), ("isDecoy", "true")})
            try:
                rows.append((str(hit.attrib["accession"]), float(hit.attrib["score"]), is_decoy))
            except (KeyError, ValueError) as error:
                raise CorruptInputError(
                    f"{path}, line {hit.sourceline}: a ProteinHit needs an accession and a number for its score. "
                    "Export the file again."
                ) from error
    if len(kinds) > 1:
        raise IncompatibleDataError(
            f"{path} merges runs with different protein scores: {listed(sorted(name for name, _ in kinds))}. "
            "Rescore them one by one."
        )

    def parse() -> etree._ElementTree:
        with open_input(path) as stream:
            return etree.parse(stream, etree.XMLParser(resolve_entities=False, remove_blank_text=True))

    score_type, higher = next(iter(kinds), ("", True))
    return Identifications(_proteins(path, rows, score_type, stated_direction(path, score_type, higher)), parse)


def _protxml(path: Path) -> Identifications:
    inferred, peptides = openms.load(path, "protXML")
    rows = [(hit.getAccession(), hit.getScore(), False) for hit in inferred.getHits()]
    proteins = _proteins(path, rows, inferred.getScoreType(), True)
    # A peptide ion is listed under each of its proteins, and there are no spectra: it stands for one.
    ions: dict[str, Hit] = {}
    for each in peptides.getHits():
        ion, chance = f"{each.getSequence().toString()}/{each.getCharge()}", each.getScore()
        accessions = (*(ions[ion].proteins if ion in ions else ()), *each.extractProteinAccessionsSet())
        peptide = each.getSequence().toUnmodifiedString()
        ions[ion] = Hit(0, ion, peptide, accessions, peptides.getScoreType(), chance, math.nan, chance, False, False)
    return Identifications(proteins, lambda: idxml_of(proteins, Search([Run()], list(ions.values()))))


def _mztab(path: Path) -> Identifications:
    file = read_mztab(path)
    if not (table := file.proteins):
        raise IncompatibleDataError(f"{path} has no protein section. {_INFER}")
    number, parameter = next(iter(file.numbered("protein_search_engine_score[]").items()), (1, ""))
    scores = table.numbers(table.require(f"best_search_engine_score[{number}]", remedy=_INFER))
    flags = table.cells.filter(regex="(?i)^opt_global_.*decoy").isin(["1", "true", "decoy"]).any(axis="columns")
    rows = list(zip(table.names("accession"), scores, flags, strict=True))
    score_type = parameter_name(parameter)
    proteins = _proteins(path, rows, score_type, bool(np.isnan(scores).all()) or rises(file, table, score_type, scores))
    return Identifications(proteins, lambda: idxml_of(proteins, read_mztab_search(path) if file.psms else Search()))


def _table(path: Path) -> Identifications:
    table = read_table(path, expect=PROTEIN_HEADERS)
    key = table.require(*PROTEIN_HEADERS, remedy="Give a table of 'protein' and 'probability'.")
    column = table.require("probability", "score", remedy="Any other score, larger being better, is called 'score'.")
    score_type = "probability" if table.find("probability") else "score"
    scores = table.numbers(column, minimum=0, maximum=1) if score_type == "probability" else table.numbers(column)
    table.refuse_duplicates([key], "Give each protein one row.")
    flag = table.find("is_decoy", "decoy")
    flags = table.booleans(flag).to_numpy(bool, na_value=False) if flag else np.zeros(len(table), bool)
    proteins = _proteins(path, list(zip(table.names(key), scores, flags, strict=True)), score_type, True)
    return Identifications(proteins, lambda: idxml_of(proteins, Search()))


def _proteins(path: Path, rows: list[tuple[str, float, bool]], score_type: str, higher_is_better: bool) -> Proteins:
    hits = pd.DataFrame(rows, columns=["protein", "score", "is_decoy"])
    if hits["score"].isna().all() or (higher_is_better and not hits["score"].any()):
        raise IncompatibleDataError(f"{path} has no protein scores. {_INFER}")
    if len(infinite := hits["protein"][np.isinf(hits["score"])]):
        raise CorruptInputError(f"{path} gives an infinite score to {listed(infinite)}. Correct it.")
    if several := int((hits.groupby("protein")["score"].nunique() > 1).sum()):
        log.warning(f"{path} has several scores for {counted(several, 'protein')}; the best stands for all runs.")
    hits["is_decoy"] |= hits["protein"].map(named_decoy)
    proteins = Proteins.of(hits, score_type, higher_is_better=higher_is_better)
    refuse_conflict(path, score_type, proteins.scores * (1 if higher_is_better else -1), proteins.is_decoy)
    return proteins
