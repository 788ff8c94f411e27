"""The names under which databases may list a study's baits and preys."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from apms_tools.study.study import Study, names_in

UNIPROT = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
_VARIANT = re.compile(
    rf"(?:CON__|CONTAM_|CONT_)?(?:({UNIPROT})(?:-\d+|-PRO_\d+|\.\d+)?|([ANWXY]P_\d+|ENS[A-Z]*[GPT]\d+)(?:\.\d+)?)"
)
"""An accession with its isoform, chain or version. The ending of a gene such as NKX2-1 is none of these."""


def study_pairs(study: Study, *, kept_only: bool = False) -> pd.DataFrame:
    """``bait``, ``bait_protein``, ``prey``, ``gene`` and ``is_bait_protein``, in the order of ``Study.pairs``."""
    baits, preys = study.pairs(kept_only=kept_only)
    of_baits = pd.DataFrame({name: study.of_baits(name) for name in ("bait", "bait_protein")})
    sides = (of_baits.iloc[baits], study.preys[["prey", "gene"]].iloc[preys])
    pairs = pd.concat([side.reset_index(drop=True) for side in sides], axis="columns")
    return pairs.assign(is_bait_protein=study.is_bait_protein(baits, preys))


def labels(preys: pd.DataFrame) -> pd.Series:
    """What people call each prey: its gene, or else its accession."""
    return preys["gene"].mask(preys["gene"] == "", preys["prey"])


def bait_labels(pairs: pd.DataFrame) -> pd.Series:
    """For each pair, its ``bait_protein`` with the accession and gene of the bait's own rows."""
    own = pairs[pairs["is_bait_protein"]]
    of_bait = prey_labels(own).groupby(own["bait"]).agg(";".join)
    return pairs["bait_protein"] + ";" + pairs["bait"].map(of_bait).astype("str").fillna("")


def prey_labels(pairs: pd.DataFrame) -> pd.Series:
    return pairs["prey"] + ";" + pairs["gene"]


def joined_labels(columns: Sequence[pd.Series]) -> pd.Series:
    """Each row's names from several columns, as one label."""
    texts = [pa.array(column, pa.large_string()) for column in columns]
    joined = pc.binary_join_element_wise(*texts, pa.scalar(";", pa.large_string()))
    return pd.Series(pd.array(joined, dtype="str"), columns[0].index)


def detected_labels(study: Study) -> pd.Series:
    """Of the preys that any run has."""
    return prey_labels(study.preys.iloc[study.preys_in(np.arange(len(study.runs)))])


def study_bait_labels(study: Study) -> pd.Series:
    """For each bait, its ``bait_protein`` with the accession and gene of the preys that are that protein."""
    declared = study.of_baits("bait_protein").set_axis(pd.Index(study.of_baits("bait")))
    baits, preys = study.bait_proteins
    own = prey_labels(study.preys.iloc[preys]).groupby(declared.index[baits]).agg(";".join)
    return declared + ";" + own.reindex(declared.index).astype("str").fillna("")


def lookup_names_in(label: str) -> set[str]:
    """The names by which a label is matched with a database: every isoform goes by its protein's accession."""
    return {found[1] or found[2] if (found := _VARIANT.fullmatch(name)) else name for name in names_in(label)} - {"-"}


def lookup_names(cells: pd.Series | pd.Index) -> pd.DataFrame:
    return protein_names(cells, lookup_names_in)


def protein_names(cells: pd.Series | pd.Index, split: Callable[[str], set[str]] = names_in) -> pd.DataFrame:
    """``row`` and upper-cased ``name``, for each name in labels such as ``sp|P04637|P53_HUMAN;TP53``."""
    codes, distinct = pd.factorize(cells.astype("str"))
    names = [(code, name) for code, label in enumerate(distinct.tolist()) for name in sorted(split(label))]
    by_label = pd.DataFrame(names, columns=["label", "name"]).astype({"label": np.intp, "name": "str"})
    return pd.DataFrame({"row": np.arange(len(codes)), "label": codes}).merge(by_label)[["row", "name"]]
