"""A bait's own protein: as the user gives it, or as the bait's name shows, such as GFP-TP53 or Adnp_IP."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from apms_tools.errors import ParameterError
from apms_tools.messages import listed, suggestion
from apms_tools.study.selection import groups_like, named_in_full
from apms_tools.study.study import Study

_TAGS = (
    r"(?:\d?X?(?:FLAG|HA|MYC|V5|HIS|STREP)|[EM]?[GYCR]FP|MCHERRY|TAP|HALO|GST"
    r"|BIRA|BIOID2?|(?:MINI)?TURBO(?:ID)?|APEX2?|LACZ|LUC)"
)
_MUTATION = r"(?:[A-Z]\d+[A-Z*]|WT|MUT|KO|KD|DN|CA|(?:DEL(?:TA)?|Δ)\w*)"
_AFFIXED = re.compile(rf"{_TAGS}?(.+?)(?:{_TAGS}|{_MUTATION})?")
_JOINT = re.compile(r"(?<=\d)(?=[^\W\d_])|(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[a-z])")
"""Where a word may end without a gap, as in Chd4BF, mTOR and BRD4wt."""
_MOST_WORDS = 6
"""Of a protein's name, such as sp|P04637-2|P53_HUMAN, within a longer one."""
_ENRICHED = 2
_ABUNDANT = 0.9
"""A bait is more abundant than this share of its preys."""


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
    return with_proteins(study, {study.baits[bait]: each.meant for each in found if each.meant for bait in each.baits})


def with_proteins(study: Study, proteins: Mapping[str, str]) -> Study:
    """``proteins`` has the new ``bait_protein`` of some baits."""
    if not proteins:
        return study
    cells = study.runs["bait"].map(dict(proteins)).where(~study.is_control).fillna(study.runs["bait_protein"])
    return replace(study, runs=study.runs.assign(bait_protein=cells.astype("str")))


def typed_proteins(runs: pd.DataFrame, words: Sequence[str]) -> dict[str, str]:
    """Of -bait_proteins: each word is BAIT=PROTEIN, or a protein alone, for the baits that have it in their names.

    One protein that no bait has in its name is that of all.
    """
    baits = runs.loc[runs["role"] == "bait", ["bait", "bait_protein"]].drop_duplicates("bait")
    proteins: dict[str, str] = {}
    for word in words:
        name, sign, protein = (part.strip() for part in word.rpartition("="))
        if sign:
            # A bait that was split by its conditions has its old name as its protein.
            found = baits["bait"][named_in_full(name, baits.rename(columns={"bait_protein": "run"}))].tolist()
            found = found or groups_like(name, baits["bait"])
        else:
            found = [bait for bait in baits["bait"] if protein.upper() in _parts(bait) | _loose_parts(bait)]
            found = found or (baits["bait"].tolist() if len(words) == 1 else [])
        if not (found and protein):
            fault = "names no bait" if protein else "names no protein"
            raise ParameterError(
                f"-bait_proteins: '{word}' {fault}.{suggestion(name or protein, baits['bait']) if protein else ''} "
                f"Write BAIT=PROTEIN; the baits are {listed(baits['bait'], most=30)}."
            )
        proteins |= dict.fromkeys(found, protein)
    return proteins


def named_proteins(study: Study, baits: Collection[str]) -> dict[str, str]:
    """For those of the baits that are no prey by their own name: the prey that is part of it, and behaves as a bait.

    It must be enriched or abundant; and both, if it is not a word of its own in the name.
    """
    recognised, proteins = set(study.bait_proteins[0].tolist()), study.of_baits("bait_protein").tolist()
    names = {
        number: protein
        for number, (bait, protein) in enumerate(zip(study.baits, proteins, strict=True))
        if bait in baits and number not in recognised and protein and f"{bait}_".startswith(f"{protein}_")
    }
    parts = {bait: (_parts(name), _loose_parts(name)) for bait, name in names.items()}
    preys: dict[str, list[int]] = {}
    for name, prey in study.preys_called(set[str]().union(*(words | pieces for words, pieces in parts.values()))):
        preys.setdefault(name, []).append(prey)
    found = {}
    for bait, (words, pieces) in parts.items():
        candidates = []
        pairs = [(name, prey) for name in words | pieces if not is_tag(name) for prey in preys.get(name, ())]
        for name, prey in pairs:
            amount, signs = _signs_of_a_bait(study, bait, prey)
            if any(signs) if name in words else all(signs):
                candidates.append((name in words, sum(signs), amount, name, prey))
        if candidates:
            found[study.baits[bait]] = _as_spelled(study, *max(candidates)[-2:])
    return found


def _signs_of_a_bait(study: Study, bait: int, prey: int) -> tuple[float, list[bool]]:
    """The prey's mean in the bait's runs; whether it is abundant there; and whether enriched, if there are controls."""
    runs, controls = study.bait_runs(bait), study.control_runs(bait)
    own = study.matrix(np.array([prey]), runs)
    if not (amount := float(own.mean())):
        return amount, [False]
    values = study.column("value")[study.rows_of(runs)]
    signs = [bool((values[values > 0] <= own.max()).mean() >= _ABUNDANT)]
    if len(controls):
        signs.append(amount > _ENRICHED * float(study.matrix(np.array([prey]), controls).mean()))
    return amount, signs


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
    spans = {"".join(pieces[start : start + 2 * more + 1]) for start in places for more in range(_MOST_WORDS)}
    bare = {core[1] for span in spans if (core := _AFFIXED.fullmatch(span))}
    return {name for name in spans | bare if len(name) > 1 and not name.isdigit()}


def _loose_parts(protein: str) -> set[str]:
    """The starts and ends of its words."""
    words = re.findall(r"[^\W_]+", protein)
    cuts = [(word[: joint.start()], word[joint.start() :]) for word in words for joint in _JOINT.finditer(word)]
    return {part.upper() for parts in cuts for part in parts if len(part) > 2 and not part.isdigit()}


def _meant(study: Study, bait: int, preys: dict[str, int]) -> str | None:
    """The most abundant of these in the bait's runs. MYC is a gene as well as a tag, so tags come last."""
    names = sorted(preys)
    amounts = [study.matrix(np.array([preys[name]]), study.bait_runs(bait)).sum() for name in names]
    found = [(not is_tag(name), amount, name) for name, amount in zip(names, amounts, strict=True) if amount]
    if not found:
        return None
    name = max(found)[2]
    return _as_spelled(study, name, preys[name])


def _as_spelled(study: Study, name: str, prey: int) -> str:
    label = f"{study.preys['prey'].iat[prey]};{study.preys['gene'].iat[prey]}"
    return next((each.strip() for each in re.split("[;|]", label) if each.strip().upper() == name), name)
