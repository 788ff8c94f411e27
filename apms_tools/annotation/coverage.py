"""How many of a study's proteins a database names, and whether it looks like that of another species."""

import re
from collections.abc import Iterable

import pandas as pd

from apms_tools.messages import counted, listed, log
from apms_tools.study.names import UNIPROT, lookup_names_in

_FEW = 0.1
_ENOUGH = 10
"""Fewer matches than this say nothing about a species."""


def tell_of_coverage(preys: pd.Series, labels: Iterable[str], origin: str) -> None:
    """``preys`` and ``labels`` are those of the study's proteins and of the file's, as each spells them."""
    labels = list(labels)
    theirs = [lookup_names_in(label) for label in labels]
    ours = [lookup_names_in(label) for label in preys]
    names = set().union(*ours) & set().union(*theirs)
    matched = sum(not names.isdisjoint(each) for each in ours)
    share = matched / max(len(preys), 1)
    log.info(f"{origin} names {matched:,} of the study's {counted(len(preys), 'protein')} ({share:.0%}).")
    accessions = {name for name in names if re.fullmatch(UNIPROT, name)}
    # A short file may match few of the study's proteins, but then most of its own.
    if share < _FEW and sum(not names.isdisjoint(each) for each in theirs) < _FEW * len(theirs):
        log.warning(
            f"{origin} may be of another species, or use another kind of name: it has {_examples(labels)}, and the "
            f"study {_examples(preys)}. A FASTA file as -preys gives genes to a study of accessions."
        )
    elif matched < _ENOUGH or sum(not accessions.isdisjoint(each) for each in ours) > _FEW * matched:
        return
    elif _mostly_accessions(ours) and _mostly_accessions(theirs):
        log.warning(f"{origin} may be of another species: it shares genes with the study, but hardly an accession.")
    elif len(_spellings(preys, names) & _spellings(labels, names)) < len(names) / 2:
        log.warning(
            f"{origin} may be of another species: it spells the genes in another case, as in human EED and mouse Eed. "
            "They are matched all the same."
        )


def _mostly_accessions(proteins: Iterable[set[str]]) -> bool:
    has_one = [any(re.fullmatch(UNIPROT, name) for name in names) for names in proteins]
    return 2 * sum(has_one) > len(has_one)


def _spellings(labels: Iterable[str], names: set[str]) -> set[str]:
    return {word for label in labels for part in re.split("[;|]", label) if (word := part.strip()).upper() in names}


def _examples(labels: Iterable[str]) -> str:
    names = sorted({";".join(dict.fromkeys(filter(None, label.split(";"))))[:40] for label in labels} - {""})
    return listed(names[len(names) // 3 :: max(len(names) // 3, 1)][:2]) or "none"
