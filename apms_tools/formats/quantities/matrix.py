"""Any table with a row per protein and a column per run.

Accession  Gene  Length  ip_1  ip_2  ctrl_1
Q00987     MDM2  491     12    9
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.errors import IncompatibleDataError, ParameterError
from apms_tools.formats.quantities import protein_rows
from apms_tools.formats.quantities.measures import settle_measure
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, header_key, numeric_share
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.messages import counted, listed, log, suggestion
from apms_tools.study.design import Design
from apms_tools.study.detections import Detections
from apms_tools.study.matching import loose_name

Block = tuple[str, str, str]
"""A search engine's columns of one quantity: its measure, its name, and a pattern whose group is the run."""

_NAMED = (*protein_rows.PREY_HEADERS, *protein_rows.GENE_HEADERS, *protein_rows.LENGTH_HEADERS)
_ANNOTATION = re.compile(
    "|".join(map(header_key, (*_NAMED, *protein_rows.FLAG_HEADERS)))
    + r"|(entrez|entrezgene|tax|taxon|taxonomy)?ids?|entrez|taxonomy|index|rank|no|column\d+|unnamed:\d+|total|sum|mean"
    r"|(mw|molweight|molecularweight|mass)(\W*k?da\W*)?|(calc)?pi|(protein)?score|(protein)?probability|[pq]value|fdr"
    r"|(sequence)?coverage(\W*%\W*)?|(unique|razor)?(peptides|psms)|n(proteotypic)?sequences|numberof.*|description|"
)


def read_matrix(path: Path, options: ReadOptions, design: Design | None = None) -> Detections:
    table = read_table(path, expect=[options.prey_column] if options.prey_column else protein_rows.PREY_HEADERS)
    prey = protein_rows.prey_column(table, options)
    columns = _chosen_columns(table, options.value_columns) or {name: name for name in run_columns(table, prey)}
    listed_runs = set() if design is None else {*map(loose_name, [*design.rows["run"], *design.rows["file"]])} - {""}
    if not options.value_columns:
        columns |= {name: name for name in table.cells.columns.drop(prey) if loose_name(name) in listed_runs}
    if len(others := table.cells.columns.difference([prey, *columns.values()], sort=False)):
        log.info(f"{path}: the column '{prey}' names the preys. These columns are not read as runs: {listed(others)}.")
    # What the design leaves out may be anything, such as a fold change, so it is not read.
    used = {run: name for run, name in columns.items() if loose_name(run) in listed_runs} or columns
    return replace(matrix_detections(table, prey, used, options), sources=list(columns))


def run_columns(table: Table, prey: str) -> list[str]:
    """The columns of numbers whose header is not that of an annotation."""
    return [
        name
        for name in table.cells.columns.drop(prey)
        if not (name.startswith("#") or _ANNOTATION.fullmatch(header_key(name)))
        and numeric_share(table.cells[name]) >= 0.5
    ]


def block_detections(table: Table, prey: str, blocks: Sequence[Block], options: ReadOptions) -> Detections:
    """From the first block of the wanted measure that holds any value: an engine writes zeros for one it skipped."""
    found = []
    for measure, label, pattern in blocks:
        matches = (re.fullmatch(pattern, name, re.IGNORECASE) for name in table.cells.columns)
        if columns := {match[1].strip(): match.string for match in matches if match}:
            found.append((measure, label, columns))
    if not (usable := [block for block in found if options.measure in ("auto", block[0])]):
        held = f"; it has {listed(label for _, label, _ in found)}" if found else ""
        raise IncompatibleDataError(
            f"{table.path} has no columns per run for -measure {options.measure}{held}. "
            "Choose another -measure, or name the columns with -value_columns."
        )
    filled = (block for block in usable if any(np.nansum(table.numbers(name)) > 0 for name in block[2].values()))
    measure, label, columns = next(filled, usable[0])
    others = [label for other, label, _ in found if other != measure]
    rest = f" To use {listed(others)} instead, set -measure." if others and options.measure == "auto" else ""
    log.info(f"{table.path}: using the '{label}' columns of {counted(len(columns), 'run')}.{rest}")
    return matrix_detections(table, prey, columns, options, measure)


def matrix_detections(
    table: Table, prey: str, columns: Mapping[str, str], options: ReadOptions, measure: str | None = None
) -> Detections:
    """``columns`` are each run's. ``measure`` is what the format says that they hold."""
    if not columns:
        raise IncompatibleDataError(
            f"{table.path} is in no format that -in takes: it has no columns of numbers for runs. Its first row is "
            f"{listed(name[:60] for name in table.cells.columns)}. Give a search engine's protein table, a matrix, "
            "or a table of run, prey and value."
        )
    table = protein_rows.without_flagged(table, prey, options)
    preys = protein_rows.described_preys(table, prey)
    table.refuse_duplicates([prey], "Keep one row, or name a column of unique identifiers with -prey_column.")
    places, values = [], []
    for name in columns.values():
        column = table.quantities(name, missing=0.0)
        places.append(np.flatnonzero(column))
        values.append(column[places[-1]])
    place, run = np.concatenate(places), np.repeat(np.arange(len(columns)), [len(each) for each in places])
    order = np.argsort(place, kind="stable")
    place, value, sources = place[order], np.concatenate(values)[order], pd.array(list(columns), dtype="str")
    rows = preys.iloc[place].reset_index(drop=True).assign(source=sources.take(run[order]), value=value)
    measure = settle_measure(table.path, value, table.lines[place], options, measure)
    headers = {header: run for run, header in columns.items() if header not in columns}
    return Detections(str(table.path), measure, list(columns), rows, headers=headers)


def _chosen_columns(table: Table, patterns: Sequence[str]) -> dict[str, str]:
    """Each run's column. Where a pattern has a ``*``, what the first one stands for names the run."""
    columns: dict[str, str] = {}
    for pattern in patterns:
        wanted = re.compile("(.*)".join(map(re.escape, pattern.split("*"))), re.IGNORECASE)
        if not (matches := list(filter(None, map(wanted.fullmatch, table.cells.columns)))):
            raise ParameterError(
                f"-value_columns: no column of {table.path} matches '{pattern}'; its columns are "
                f"{listed(table.cells.columns, most=30)}.{suggestion(pattern, table.cells.columns)}"
            )
        for match in matches:
            # Spectronaut numbers its columns: "[1] ip_1.raw.PG.Quantity".
            run = re.sub(r"^\[\d+\] ", "", match[1].strip() if wanted.groups else "") or match.string
            if columns.setdefault(run, match.string) != match.string:
                raise ParameterError(
                    f"-value_columns: '{columns[run]}' and '{match.string}' would both be the run '{run}'. "
                    "Let the * stand for more of the name."
                )
    return columns
