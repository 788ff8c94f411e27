"""Baits whose own protein is no prey by that name, and the prey that was probably meant."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from apms_tools.messages import suggestion
from apms_tools.study.study import Study

_TAGS = (
    r"(?:\d?X?(?:FLAG|HA|MYC|V5|HIS|STREP)|[EM]?[GYCR]FP|MCHERRY|TAP|HALO|GST"
    r"|BIRA|BIOID2?|(?:MINI)?TURBO(?:ID)?|APEX2?|LACZ|LUC)"
)
_MUTATION = r"(?:[A-Z]\d+[A-Z*]|WT|MUT|KO|KD|DN|CA|(?:DEL(?:TA)?|Δ)\w*)"
_AFFIXED = re.compile(rf"{_TAGS}?(.+?)(?:{_TAGS}|{_MUTATION})?")


class Misnomer(NamedTuple):
    baits: list[int]
    meant: str | None
    sentence: str


def misnomers(study: Study) -> list[Misnomer]:
    """Each ``bait_protein`` that is no prey, if it was typed or holds a prey's name."""
    proteins = study.of_baits("bait_protein").tolist()
    baits_of: dict[str, list[int]] = {}
    for number in sorted(set(range(len(proteins))) - set(study.bait_proteins[0].tolist())):
        if proteins[number].lower() not in ("", "none"):  # which says that the bait is no protein of the data
            baits_of.setdefault(proteins[number], []).append(number)
    found: list[Misnomer] = []
    parts = {protein: _parts(protein) for protein in baits_of}
    preys = dict(study.preys_called(set[str]().union(*parts.values())))
    for protein, baits in baits_of.items():
        bait = study.baits[baits[0]]
        start = f"No prey has the name '{protein}', so the own protein of bait '{bait}' is not recognised."
        if meant := _meant(study, baits[0], {name: preys[name] for name in parts[protein] & preys.keys()}):
            found.append(Misnomer(baits, meant, f"{start} If it is {meant}, give the design the bait_protein {meant}."))
        elif protein != bait:
            remedy = "In the design's column bait_protein, write its gene or accession as the data has it, or none."
            found.append(Misnomer(baits, None, f"{start}{_near_name(study, protein, baits[0])} {remedy}"))
    return found


def with_meant_proteins(study: Study, found: Iterable[Misnomer]) -> Study:
    meant = {study.baits[bait]: each.meant for each in found if each.meant for bait in each.baits}
    if not meant:
        return study
    proteins = [
        meant.get(bait, typed) for bait, typed in zip(study.runs["bait"], study.runs["bait_protein"], strict=True)
    ]
    return replace(study, runs=study.runs.assign(bait_protein=proteins))


def is_tag(name: str) -> bool:
    return bool(re.fullmatch(_TAGS, name.upper()))


def _near_name(study: Study, protein: str, bait: int) -> str:
    """A bait is among the most abundant of its own preys, so only these are offered."""
    rows = study.rows_of(study.bait_runs(bait)[:1])
    top = study.preys.iloc[study.prey_index[rows[np.argsort(-study.column("value")[rows], stable=True)[:50]]]]
    return suggestion(protein, (name for label in [*top["prey"], *top["gene"]] for name in re.split("[;|]", label)))


def _parts(protein: str) -> set[str]:
    """What might be a prey's name in one such as GFP-TP53 or TP53R175H. HLA-A has a dash of its own."""
    pieces = re.split(r"([\W_]+)", protein.upper())
    places = range(0, len(pieces), 2)
    spans = {"".join(pieces[start : end + 1]) for start in places for end in places if start <= end}
    bare = {core[1] for span in spans if (core := _AFFIXED.fullmatch(span))}
    return {name for name in spans | bare if len(name) > 1 and not name.isdigit()}


def _meant(study: Study, bait: int, preys: dict[str, int]) -> str | None:
    """The most abundant of these in the bait's runs. MYC is a gene as well as a tag, so tags come last."""
    names = sorted(preys)
    amounts = [study.matrix(np.array([preys[name]]), study.bait_runs(bait)).sum() for name in names]
    found = [(not is_tag(name), amount, name) for name, amount in zip(names, amounts, strict=True) if amount]
    if not found:
        return None
    name = max(found)[2]
    label = ";".join(study.preys[["prey", "gene"]].iloc[preys[name]])
    return next((each.strip() for each in re.split("[;|]", label) if each.strip().upper() == name), name)
