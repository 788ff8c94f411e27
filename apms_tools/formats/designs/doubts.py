"""Designs that can be used, but may not say what was meant. Each warning has its remedy."""

import re
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from apms_tools.formats.designs.arrangement import find_column
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import header_key
from apms_tools.messages import listed, log, suggestion
from apms_tools.notices import Notice
from apms_tools.study.design import COMPARISON_COLUMNS, RUN_COLUMNS, groups_in

REPLICATE = re.compile(r"(msstats)?(bio(logical)?)?rep(licates?)?(no|number|id)?")
BIOLOGICAL_REPLICATE = re.compile(r"(msstats)?bio(logical)?rep(licates?)?(no|number|id)?")
"""Of a header's key."""
_OURS = (*RUN_COLUMNS, "file", *COMPARISON_COLUMNS)
_COMPUTED = ("input_order", "size_factor")
_CONDITION = re.compile("condition|treatment|time|dose|drug|genotype|cellline|factorvalue")
_TECHNICAL = re.compile("^(comment.)?(tech(nical)?(rep|$)|injection(no|number)?$|fraction(no|number|id|$))")
_BATCH = re.compile("batch|day|date|plex|operator|block|pair")


def warn_of_headers(headers: Iterable[str], origin: str) -> None:
    """A header that is one typo from one of ours, which the design lacks."""
    given = {header_key(name): name for name in headers}
    for ours in (name for name in _OURS if header_key(name) not in given):
        for key, name in given.items():
            if _one_typo_apart(key, header_key(ours)):
                log.warning(f"{origin}: the column '{name}' is not used. If it is meant as '{ours}', head it so.")


def maybe_injections(runs: Sequence[str], sign: str = "their names") -> Notice:
    return Notice(
        "maybe_injections",
        f"{listed(runs, most=6)} count as replicates, but by {sign} they may be repeated injections, "
        "which would give false interactors.",
        "If so, give the files of a sample one 'run' in a design, with each file's name under 'file'. "
        "APMSImport -out_design writes a template.",
        tuple(runs),
    )


def stated_injections(runs: pd.DataFrame) -> Iterator[Notice]:
    """Runs of a group that have one biological replicate, or numbers as injections, and differ in nothing else."""
    further = [name for name in runs.columns if name not in (*_OURS, *_COMPUTED)]
    technical = [name for name in further if _TECHNICAL.search(header_key(name))]
    biological = [name for name in further if BIOLOGICAL_REPLICATE.fullmatch(header_key(name))]
    if not (technical or biological):
        return
    # A column that is different for every run, such as a tube's number, says nothing.
    kinds = [
        name for name in (*further, "batch") if name in runs and name not in technical and not runs[name].is_unique
    ]
    is_like = runs.duplicated(list(dict.fromkeys(["bait", "role", "control_group", *kinds, *biological])), keep=False)
    is_stated = pd.Series(False, index=runs.index)
    for name in biological:
        is_stated |= (runs[name] != "") & ~runs[name].str.contains(";")
    for name in technical:
        is_stated |= (runs[name].groupby(runs["bait"]).transform("nunique") > 1) & ~runs[name].str.contains(";")
    if len(names := runs["run"][is_like & is_stated]):
        yield maybe_injections(names.tolist(), f"the design's {listed([*biological, *technical])}")


def control_groups(runs: pd.DataFrame) -> Iterator[Notice]:
    """A group on one side only. That of a bait is an error instead where the controls have other groups."""
    controls, baits = runs[runs["role"] == "control"], runs[runs["role"] == "bait"]
    offered, wanted = (sorted(set[str]().union(*map(groups_in, side["control_group"]))) for side in (controls, baits))
    if controls.empty or baits.empty:
        return
    if bool(wanted) != bool(offered):
        yield Notice(
            "one_sided_control_group",
            f"No {'control run' if wanted else 'bait'} has the control_group {listed(wanted or offered)}, "
            "so every bait is compared with all controls.",
            "Write the same word in the column control_group for a bait and for its controls.",
        )
    elif unused := sorted(set(offered) - set(wanted)):
        groups = controls["control_group"].map(groups_in)
        idle = controls["run"][groups.map(lambda own: bool(own) and own.isdisjoint(wanted)).astype(bool)]
        fate = "serve only the baits without a group" if (baits["control_group"] == "").any() else "are not used"
        so = f", so the controls {listed(idle)} {fate}" if len(idle) else ""
        yield Notice(
            "unused_control_group",
            f"No bait has the control_group {listed(unused)}{so}.{suggestion(unused[0], wanted)}",
            "Spell it as in the baits' rows, or leave it empty for a control that serves every bait.",
            tuple(idle),
        )


def references(runs: pd.DataFrame) -> Iterator[Notice]:
    baits = runs[runs["role"] == "bait"]
    if "reference" in runs and (unknown := sorted(set(baits["reference"]) - {"", *baits["bait"]})):
        yield Notice(
            "unknown_reference",
            f"The design's column 'reference' holds {listed(unknown)}, but no bait has that name."
            f"{suggestion(unknown[0], baits['bait'])}",
            "Name the bait to compare with; or, if it is a condition, give its column as -split_by.",
        )


def unused_columns(runs: pd.DataFrame, options: ReadOptions, *, mention_replicates: bool) -> Iterator[Notice]:
    """A column that sorts a bait's runs into kinds. One that merely tells each run from all others says nothing."""
    baits = runs[runs["role"] == "bait"]
    has_batches = "batch" in runs and bool((runs["batch"] != "").any())
    used = {*_OURS, *_COMPUTED, find_column(runs, options.split_by), find_column(runs, options.trend)}
    for column in (name for name in runs.columns if name not in used):
        cells, key = baits[column], header_key(column)
        filled = cells[cells != ""]
        is_condition = bool(_CONDITION.search(key))
        # A remark in one row is no kind; but beside a treatment, an empty cell is the untreated.
        kinds = cells if is_condition or filled.duplicated().any() else filled
        varied = kinds.groupby(baits["bait"]).nunique().loc[lambda sizes: sizes > 1].index
        if (
            _TECHNICAL.search(key)
            or varied.empty
            or (has_batches and (runs[column].groupby(runs["batch"]).nunique() == 1).all())
        ):
            continue
        word = column if re.fullmatch(r"\w+", column) else f'"{column}"'
        recurs = runs[column][runs[column] != ""].duplicated().any()
        if REPLICATE.fullmatch(key.removeprefix("characteristics[").removesuffix("]")):
            if mention_replicates and recurs and not has_batches:
                hint = f"If runs with the same '{column}' were made together, -batch_column {word} allows for that."
                yield Notice("replicates_as_batches", hint, is_warning=False)
        elif recurs or is_condition:
            remedies = [
                f"If they are conditions, give -split_by {word}; a comparison can take times or doses as -trend.",
                f"If they are batches, give -batch_column {word}.",
            ]
            values = listed(sorted(set(cells[baits["bait"] == varied[0]])), most=4)
            yield Notice(
                "unused_column",
                f"The runs of {listed(varied, most=5)} differ in '{column}' ({values}), but count as replicates.",
                " ".join(reversed(remedies) if _BATCH.search(key) else remedies),
                baits=tuple(varied),
            )


def _one_typo_apart(typed: str, meant: str) -> bool:
    """A letter more, less or other, or two swapped."""
    start = next((place for place, pair in enumerate(zip(typed, meant, strict=False)) if pair[0] != pair[1]), None)
    if start is None:
        return abs(len(typed) - len(meant)) == 1
    typed, meant = typed[start:], meant[start:]
    swapped = typed[1::-1] + typed[2:]
    return meant in (typed[1:], swapped) or typed == meant[1:] or typed[1:] == meant[1:]
