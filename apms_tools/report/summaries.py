"""The small tables that the page and the PDF both hold as they are."""

from collections.abc import Sequence
from typing import NamedTuple

from apms_tools.quality import runs as per_run
from apms_tools.report.contents import Contents
from apms_tools.report.found import best_preys
from apms_tools.report.names import prey_label, set_label
from apms_tools.report.results import Result


class Summary(NamedTuple):
    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[str] = ()
    """The titles of the columns that hold numbers."""


def listed_baits(contents: Contents, results: Sequence[Result]) -> list[tuple[Result, int]]:
    """Each bait or comparison that has a volcano plot."""
    return [
        (result, bait)
        for result in results
        for bait in contents.order.tolist()
        if bait in result.references or not result.is_comparison
    ]


def calls(contents: Contents, results: Sequence[Result]) -> Summary:
    """A row for each of ``listed_baits``."""
    names, rows = contents.study.baits, []
    compared = results[0].is_comparison
    number = "Changes" if compared else "Interactors"
    for result, bait in listed_baits(contents, results):
        row = {"Bait": names[bait]} | ({"Against": names[result.references[bait]]} if compared else {})
        row[number] = f"{result.interactors_per_bait[bait]:,}" if result.has_calls else ""
        if contents.sets and not compared:
            row["Best set"] = set_label(next(iter(contents.sets[names[bait]]["set"]), ""), 34)
        rows.append(row | {"Strongest": " \u2002".join(prey_label(name) for name in best_preys(result, bait))})
    return Summary(list(rows[0]) if rows else [], [list(row.values()) for row in rows], [number])


def design(contents: Contents) -> Summary:
    study, rows = contents.study, []
    own, rank = per_run.recovery(study)
    for bait in contents.order.tolist():
        runs, protein = study.bait_runs(bait), contents.data["baits"]["own"][bait]
        first = study.runs.iloc[runs[0]]
        rows.append(
            [
                study.baits[bait],
                contents.prey_name(protein) if protein >= 0 else first["bait_protein"],
                ", ".join(study.runs["run"].iloc[runs]),
                "; ".join(f"{rank[run]:,}" if own[run] else "not found" for run in runs),
                " of ".join(filter(None, [str(len(study.control_runs(bait))), first["control_group"]])),
            ]
        )
    return Summary(("Bait", "Its own protein", "Runs", "Rank of that protein in each run", "Controls"), rows)


def control_groups(contents: Contents) -> list[str]:
    controls = contents.study.runs[contents.study.is_control]
    return [
        f"Controls{f' of {group!s}' if group else ''}: {', '.join(names)}."
        for group, names in controls.groupby("control_group")["run"]
    ]


def agreement(contents: Contents) -> Summary:
    numbers = ("Both call", "First only", "Second only", "Spearman")
    rows = [
        [*row["titles"], *([f"{each:,}" for each in row["calls"]] if row["calls"] else [""] * 3), row["spearman"]]
        for row in contents.data["agreement"]["pairwise"]
    ]
    return Summary(("First", "Second", *numbers), rows, numbers)
