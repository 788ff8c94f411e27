"""An ontology and its annotations, joined so that each protein also has its terms' ancestors."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from apms_tools.annotation.ontology import Annotations, marks
from apms_tools.annotation.sets import ProteinSets
from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.knowledge.gene_ontology import read_gaf, read_obo
from apms_tools.messages import counted, listed, log


def read_annotations(obo: Path, gaf: Path) -> Annotations:
    """Negated annotations (NOT) and those that say "no data" (ND) do not count."""
    return _joined(*read_obo(obo), read_gaf(gaf), obo, gaf)


def read_go_sets(obo: Path, gaf: Path) -> tuple[ProteinSets, pd.Series]:
    """Each term as a set, and the annotated proteins' names as the file spells them."""
    (terms, parents), rows = read_obo(obo), read_gaf(gaf)
    annotations = _joined(terms, parents, rows, obo, gaf)
    titles = pd.DataFrame({"set": [tags.get("name", term) for term, tags in terms.items()], "set_id": list(terms)})
    labels = (rows["accession"] + ";" + rows["symbol"]).drop_duplicates()
    return ProteinSets(titles, annotations.names, annotations.terms), labels


def _joined(
    terms: dict[str, Any], parents: list[tuple[str, str]], rows: pd.DataFrame, obo: Path, gaf: Path
) -> Annotations:
    place_of = {alias: place for place, (name, tags) in enumerate(terms.items()) for alias in tags.get("alt_id", [])}
    place_of |= {name: place for place, name in enumerate(terms)}
    places = rows["term"].map(place_of)
    if places.isna().all():
        raise IncompatibleDataError(f"{obo} has none of the terms of {gaf}. Use the full ontology, go-basic.obo.")
    if len(unknown := rows["term"][places.isna()]):
        log.warning(
            f"Left out {len(unknown):,} of {counted(len(rows), 'annotation')}, whose terms are obsolete or not in "
            f"{obo}: {listed(unknown.unique(), most=3)}. Use the full ontology of the annotations' release."
        )
    rows = rows.assign(protein=pd.factorize(rows["accession"], sort=True)[0], place=places).dropna()
    held = marks(rows[["protein", "place"]].to_numpy(np.int64), rows["protein"].max() + 1, len(terms))
    edges = np.array([(place_of[child], place_of[parent]) for child, parent in parents], np.int64)
    step_up = marks(edges.reshape(-1, 2), len(terms), len(terms))
    while (wider := held + held @ step_up).nnz > held.nnz:
        held = wider
    return Annotations(_names(rows), held, pd.Series([tags.get("namespace", "") for tags in terms.values()]))


def _names(rows: pd.DataFrame) -> pd.DataFrame:
    """Accessions and symbols, and the synonyms that can mean only one protein."""
    proteins = rows.drop_duplicates(["protein", "symbol", "synonyms"]).set_index("protein")
    official = pd.concat([proteins["accession"], proteins["symbol"]]).str.upper().reset_index(name="name")
    synonyms = proteins["synonyms"].str.upper().str.split("|").explode().reset_index(name="name").drop_duplicates()
    synonyms = synonyms[~synonyms["name"].isin(official["name"])].drop_duplicates("name", keep=False)
    return pd.concat([official, synonyms]).drop_duplicates().astype({"name": "str"})
