"""Baits whose own protein is no prey by that name, and the prey that was probably meant."""

import re
from collections.abc import Iterator

import numpy as np

from apms_tools.messages import suggestion
from apms_tools.study.study import Study, names_in

_TAGS = (
    r"(?:\d?X?(?:FLAG|HA|MYC|V5|HIS|STREP)|[EM]?[GYCR]FP|MCHERRY|TAP|HALO|GST"
    r"|BIRA|BIOID2?|(?:MINI)?TURBO(?:ID)?|APEX2?)"
)
_MUTATION = r"(?:[A-Z]\d+[A-Z*]|WT|MUT|KO|KD|DN|CA|(?:DEL(?:TA)?|Δ)\w*)"
_AFFIXED = re.compile(rf"{_TAGS}?(.+?)(?:{_TAGS}|{_MUTATION})?")
_MOST_SPELLING_CHECKS = 5


def unmatched_baits(study: Study) -> list[int]:
    return sorted(set(range(len(study.baits))) - set(study.bait_proteins[0].tolist()))


def naming_faults(study: Study) -> Iterator[tuple[list[int], str]]:
    """Each ``bait_protein`` that is no prey, if it was typed or holds a prey's name: its baits, and what to do."""
    baits_of: dict[str, list[int]] = {}
    for number in unmatched_baits(study):
        baits_of.setdefault(study.runs["bait_protein"].iloc[study.bait_runs(number)[0]], []).append(number)
    baits_of.pop("", None)
    if not baits_of:
        return
    preys = _preys_by_name(study)
    for place, (protein, baits) in enumerate(baits_of.items()):
        bait = study.baits[baits[0]]
        start = f"No prey has the name '{protein}', so the own protein of bait '{bait}' is not recognised."
        if meant := _meant(study, protein, baits[0], preys):
            yield baits, f"{start} If it is {meant}, write {meant} in the design's column bait_protein."
        elif protein != bait:
            near = suggestion(protein, preys) if place < _MOST_SPELLING_CHECKS else ""
            example = study.preys["prey"].iloc[0] if len(study.preys) else "P04637"
            kinds = "gene or accession" if (study.preys["gene"] != "").any() else "name"
            yield (
                baits,
                f"{start}{near} In the design's column bait_protein, write its {kinds} as the data has it, like '{example}'.",
            )


def _preys_by_name(study: Study) -> dict[str, int]:
    labels = zip(study.preys["prey"].tolist(), study.preys["gene"].tolist(), strict=True)
    return {name: prey for prey, (accession, gene) in enumerate(labels) for name in names_in(f"{accession};{gene}")}


def _meant(study: Study, protein: str, bait: int, preys: dict[str, int]) -> str | None:
    """The prey in a name such as GFP-TP53 or TP53R175H. Of several, a tag comes last, then the less abundant."""
    parts = re.split(r"([\W_]+)", protein.upper())
    spans = {
        "".join(parts[start : end + 1]) for start in range(0, len(parts), 2) for end in range(start, len(parts), 2)
    }
    bare = {core[1] for span in spans - preys.keys() if (core := _AFFIXED.fullmatch(span))}
    # MYC is a gene as well as a tag, and HLA-A has a dash of its own. A number or a letter alone names nothing.
    names = sorted(name for name in (spans | bare) & preys.keys() if len(name) > 1 and not name.isdigit())
    amounts = [study.matrix(np.array([preys[name]]), study.bait_runs(bait)).sum() for name in names]
    found = [
        (not re.fullmatch(_TAGS, name), amount, name) for name, amount in zip(names, amounts, strict=True) if amount
    ]
    if not found:
        return None
    name = max(found)[2]
    label = ";".join(study.preys[["prey", "gene"]].iloc[preys[name]])
    return next((each.strip() for each in re.split("[;|]", label) if each.strip().upper() == name), name)
