"""Any table with a row per protein and a column per run.

Accession  Gene  Length  ip_1  ip_2  ctrl_1
Q00987     MDM2  491     12    9
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from apms_tools.errors import CorruptInputError, EmptyInputError, IncompatibleDataError
from apms_tools.formats.quantities import further, protein_rows
from apms_tools.formats.quantities.engine import Engine
from apms_tools.formats.quantities.families import (
    Family,
    columns_by_pattern,
    find_families,
    has_values,
    other_choices,
    wanted_families,
)
from apms_tools.formats.quantities.flags import Sieve
from apms_tools.formats.quantities.matrix_values import detections_of
from apms_tools.formats.quantities.opening import expected_headers, open_table, run_of_file
from apms_tools.formats.quantities.run_evidence import only_runs
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, header_key
from apms_tools.messages import counted, listed, log
from apms_tools.study.design import Design
from apms_tools.study.detections import Detections
from apms_tools.study.matching import loose_name
from apms_tools.study.quantities import SUMMED_INTENSITY
from apms_tools.study.selection import quoted

_NO_CONDITION = re.compile("(?i)rep|batch|plex|fraction|sex|gender")


def read_matrix(path: Path, engine: Engine, options: ReadOptions, design: Design | None = None) -> Detections:
    table = open_table(path, options, expected_headers(options, engine.prey))
    return matrix_detections(engine.prepare(table) if engine.prepare else table, engine, options, design)


def matrix_detections(table: Table, engine: Engine, options: ReadOptions, design: Design | None = None) -> Detections:
    prey = protein_rows.prey_column(table, options, engine.prey)
    declared = engine.families(table)
    families = declared or find_families(table, prey)
    names = set() if design is None else {*design.rows["run"], *design.rows["file"]} - {""}
    listed_runs = set(map(loose_name, names))
    if options.value_columns:
        columns = columns_by_pattern(table, options.value_columns, families)
        family = Family("", None, columns, engine.logged)
    else:
        family = _chosen_family(table, prey, families, options, names, is_declared=bool(declared))
        is_listed = [name for run, name in family.columns.items() if loose_name(run) in listed_runs or name in names]
        family = only_runs(table, family, is_listed, is_guess=not (family.label or table.main))
    others = table.cells.columns.difference([prey, *family.columns.values()], sort=False)
    if len(others) and not (declared and family.label):
        unread = f"These columns are not read as runs: {listed(others)}."
        log.info(f"{table.path}: the column '{prey}' names the preys. {unread}")
    if family.label:
        runs, filled = counted(len(family.columns), "run"), [each for each in families if has_values(table, each)]
        log.info(f"{table.path}: using the '{family.label}' columns of {runs}.{other_choices(family, filled, options)}")
    sources = {run or run_of_file(table.path): header for run, header in family.columns.items()}
    # What the design leaves out may be anything, such as a fold change, so it is not read.
    used = {run: header for run, header in sources.items() if loose_name(run) in listed_runs or header in names}
    family = family._replace(columns=used if used and not (declared and family.label) else sources)
    table, contaminants = _preys_only(table, prey, engine, options)
    detections = detections_of(
        table, prey, family, further.candidates(table, engine, family, families, options), options
    )
    if SUMMED_INTENSITY not in detections.rows:
        _warn_of_unquantified(table, family, families)
    return replace(detections, sources=list(sources), contaminants=contaminants, notes=_notes(table, sources, options))


def _chosen_family(
    table: Table, prey: str, families: Sequence[Family], options: ReadOptions, names: set[str], *, is_declared: bool
) -> Family:
    """The columns whose whole headers are among the design's ``names``, or else the best family."""
    listed_runs = set(map(loose_name, names))
    headed = [name for name in table.cells.columns.drop(prey) if loose_name(name) in listed_runs]
    shortened = ({loose_name(run) for run, header in each.columns.items() if run != header} for each in families)
    if len(headed) > max((len(runs & listed_runs) for runs in shortened), default=0) and not options.quantity:
        whole = next((each for each in families if set(headed) <= set(each.columns.values())), None)
        columns = {name: name for name in [*(whole.columns.values() if whole else ()), *headed]}
        if whole and (is_declared or whole.logged):
            return whole if names.issuperset(headed) else whole._replace(columns=columns)
        return Family("", None, columns)
    if not families:
        first_row = listed(name[:60] for name in table.cells.columns)
        raise IncompatibleDataError(
            f"{table.path} is in no format that -in takes: it has no columns of counts or intensities for runs, and "
            f"ratios and statistics cannot be scored. Its first row is {first_row}. "
            "Give a search engine's protein table, a matrix, or a table of run, prey and value; or name the columns "
            "with -value_columns. If it lists runs and their baits, give it as -design."
        )
    if not is_declared and len(families) == 1 and options.measure != "auto":
        families = [families[0]._replace(measure=None)]  # the user knows better than a header
    usable = wanted_families(table, families, options)
    # An engine writes zeros for a quantity that it skipped.
    if filled := next((each for each in usable if has_values(table, each)), None):
        return filled
    if other := next((each for each in families if has_values(table, each)), None):
        how = f"-measure {other.measure}" if other.measure != usable[0].measure else f"-quantity {quoted(other.label)}"
        raise EmptyInputError(
            f"{table.path} has no value above 0 in '{usable[0].label}'. It has some in '{other.label}': give {how}."
        )
    return usable[0]


def _preys_only(table: Table, prey: str, engine: Engine, options: ReadOptions) -> tuple[Table, list[str]]:
    """The rows that are preys, each with a name, and the contaminants that went."""
    protein_rows.require_rows(table)
    spare = table.find(engine.spare_name) if engine.spare_name else None
    if spare:
        table = table.with_cells(prey, table.cells[prey].mask(table.cells[prey].isin(["", "-"]), table.cells[spare]))
    sieve = Sieve(table, options, engine.flags)
    full_name = table.find(engine.full_name) if engine.full_name else None
    group = [found for name in engine.group if (found := table.find(name))]
    table = sieve.sifted(table, prey, full_name=full_name, group=group)
    sieve.report(table.path, prey)
    if spare and not options.prey_column:
        table = table.with_cells(
            prey, table.cells[prey].mask(table.cells[prey].duplicated(keep=False), table.cells[spare])
        )
    return table, sorted(sieve.contaminants)


def _notes(table: Table, sources: Mapping[str, str], options: ReadOptions) -> dict[str, dict[str, str]]:
    """The table's own groupings that an option names; and as ``condition``, the likeliest to have the replicates."""
    asked = {header_key(name): name for name in options.named_columns}
    notes: dict[str, dict[str, str]] = {}
    for name in sorted(table.groupings, key=lambda name: not re.search("(?i)group|condition|bait", name)):
        cells = {run: table.groupings[name].get(header, "") for run, header in sources.items()}
        if header_key(name) in asked:
            notes[asked[header_key(name)]] = cells
        elif all(cells.values()) and 1 < len(set(cells.values())) < len(cells) and not _NO_CONDITION.search(name):
            notes.setdefault("condition", cells)
    return notes


def _warn_of_unquantified(table: Table, family: Family, families: Sequence[Family]) -> None:
    """MaxLFQ gives 0 where a protein shares too few peptides with other runs, as a specific partner may."""
    summed = next((each for each in families if each.label.lower() == "intensity"), None)
    if summed is None or "lfq" not in family.label.lower():
        return
    if not (runs := [run for run in family.columns if run in summed.columns]):
        return
    with suppress(CorruptInputError):  # a column that is not used never stops the import
        seen, given = (np.array([table.numbers(each.columns[run]) > 0 for run in runs]) for each in (summed, family))
        if values := int((seen & ~given).sum()):
            lost = int((seen.any(axis=0) & ~given.any(axis=0)).sum())
            (log.warning if lost else log.info)(
                f"{table.path}: '{family.label}' is 0 for {counted(values, 'value')} with an '{summed.label}', "
                f"which leaves {counted(lost, 'prey')} with none at all. They count as not detected. "
                f"To use the summed intensities, give -quantity {summed.label}."
            )
