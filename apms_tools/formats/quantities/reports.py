"""Long reports and tables of peptides, which run to many gigabytes.

They are read in pieces, and only the columns that are needed. What stays in memory is a value per run and prey.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from apms_tools.errors import CorruptInputError, IncompatibleDataError
from apms_tools.formats.quantities import protein_rows, repeats
from apms_tools.formats.quantities.engine import ROWS, Engine
from apms_tools.formats.quantities.families import Family, columns_by_pattern, other_choices, wanted_families
from apms_tools.formats.quantities.flags import Sieve
from apms_tools.formats.quantities.measures import base_of, read_values, settle_measure
from apms_tools.formats.quantities.opening import expected_headers, open_start, run_of_file
from apms_tools.formats.quantities.run_notes import asked_columns, notes_of
from apms_tools.formats.quantities.tally import Numbering, Tally
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.pieces import read_pieces
from apms_tools.formats.tables.table import Table, Values
from apms_tools.messages import counted, log
from apms_tools.study.detections import Detections


class _Columns(NamedTuple):
    prey: str
    samples: list[str]
    """The run's column and the channels', if the table is long."""
    family: Family
    asked: dict[str, str]
    """Those about the runs that an option names."""


class _Reading(NamedTuple):
    samples: list[tuple[str, ...]]
    """The cells of each sample's columns, and last what the header of its values calls it."""
    preys: pd.DataFrame
    cells: pd.DataFrame
    """What ``Tally.result`` gives."""
    sieve: Sieve
    noted: list[tuple[str, ...]]
    """The distinct rows of the samples' columns and the asked ones."""


def read_report(path: Path, engine: Engine, options: ReadOptions) -> Detections:
    start = open_start(path, options, expected_headers(options, engine.prey))
    protein_rows.require_rows(start)
    shown = engine.prepare(start) if engine.prepare else start
    prey = protein_rows.prey_column(shown, options, engine.prey)
    run = (
        shown.require(options.run_column, remedy="Correct -run_column.")
        if options.run_column
        else shown.find(*engine.run)
    )
    samples = [name for name in dict.fromkeys((run, *map(shown.find, engine.channels))) if name]
    families, asked = engine.families(shown), asked_columns(shown, options) if samples else {}
    # An engine writes zeros for a quantity that it skipped.
    for family in _wanted(shown, families, options):
        reading = _read(start, engine, _Columns(prey, samples, family, asked), options)
        if reading.cells["most"].any():
            break
    reading.sieve.report(path, prey)
    sources = _source_names(path, reading.samples, has_run=bool(run))
    adds_up = options.repeats == "sum" if not engine.peptides else not family.of_protein
    how = f"added up for each '{prey}'" if adds_up else f"taken once for each '{prey}'"
    log.info(
        f"{path} ({engine.name}): using '{family.label}' of {counted(len(sources), 'run')}, {how}."
        + other_choices(family, families, options)
    )
    if engine.peptides:
        repeats.warn_if_overruled(path, options, "sum" if adds_up else "max")
    if ROWS in family.columns.values() and options.logged not in ("auto", "no"):
        log.warning(f"-logged has no effect on {path}, whose rows are counted.")
    cells = reading.cells
    rows = reading.preys.iloc[cells["prey"]].reset_index(drop=True)
    rows = rows.assign(
        source=pd.array(sources, dtype="str").take(cells["sample"].to_numpy()),
        value=cells["sum" if adds_up else "most"],
    )
    if not adds_up:
        _check_agreement(path, rows, cells, family, options, is_repeated=engine.peptides)
        _check_channels(path, reading, family, families)
        _warn_of_unquantified(path, rows, family, families)
    rows = rows[rows["value"] > 0].reset_index(drop=True)
    measure = settle_measure(path, rows["value"].to_numpy(), None, options, family.measure)
    headers = {header: name for name, header in family.columns.items() if name in sources and header != name}
    contaminants, notes = sorted(reading.sieve.contaminants), _notes(path, reading, sources, list(asked))
    return Detections(str(path), measure, sources, rows, headers=headers, contaminants=contaminants, notes=notes)


def declares(engine: Engine, start: Table, options: ReadOptions) -> bool:
    """Whether the engine knows how the values of ``-value_columns`` combine."""
    return _by_pattern(start, engine.families(start), options) is not None


def _by_pattern(start: Table, families: Sequence[Family], options: ReadOptions) -> Family | None:
    typed = start.find(" ".join(options.value_columns))
    columns = {"": typed} if typed else columns_by_pattern(start, options.value_columns, families)
    for family in families:
        if set(columns.values()) <= set(family.columns.values()):
            return family._replace(
                columns={run: name for run, name in family.columns.items() if name in columns.values()}
            )
    return None


def _wanted(start: Table, families: Sequence[Family], options: ReadOptions) -> list[Family]:
    named = _by_pattern(start, families, options) if options.value_columns else None
    return [named] if named else wanted_families(start, families, options)


def _needed(start: Table, engine: Engine, columns: _Columns, sieve: Sieve) -> list[list[str]]:
    """The columns to read as text, and those to read as numbers."""
    genes = start.find(*protein_rows.GENE_HEADERS) or start.find(*protein_rows.DESCRIPTION_HEADERS)
    declared = map(start.find, filter(None, (engine.full_name, *engine.prepared_from)))
    texts = [columns.prey, *columns.samples, *columns.asked.values(), genes, *declared]
    numbers = list(columns.family.columns.values())
    for flag, name in sieve.columns:
        (texts if isinstance(flag.marks, str) else numbers).append(name)
    return [[name for name in names if name and name in start.cells] for names in (texts, numbers)]


def _read(start: Table, engine: Engine, columns: _Columns, options: ReadOptions) -> _Reading:
    prey, family = columns.prey, columns.family
    sieve = Sieve(start, options, engine.flags)
    full_name = start.find(engine.full_name) if engine.full_name else None
    base = base_of(start, [name for name in family.columns.values() if name != ROWS], options, family.logged)

    samples, preys, noted, tally = Numbering(), Numbering(), Numbering(), Tally()
    described: list[pd.DataFrame] = []
    texts, numbers = _needed(start, engine, columns, sieve)
    for whole in read_pieces(start.path, expected_headers(options, engine.prey), Values(options.sheet), texts, numbers):
        piece = engine.prepare(whole) if engine.prepare else whole
        if engine.peptides and (piece.cells[prey] == "NA").any():  # as R saves an empty cell
            piece = piece.with_cells(prey, piece.cells[prey].replace("NA", ""))
        # A run of which every row is dropped is still a run.
        named = (piece.cells[prey] != "").to_numpy()
        sample = np.zeros(len(piece), int)
        if engine.run:
            run = columns.samples[0]
            piece.refuse(named & (piece.cells[run] == "").to_numpy(), run, "is empty. Name the run.")
        if columns.samples:
            sample[named] = samples.of([piece.cells[name][named] for name in columns.samples])
        if columns.asked:
            noted.of([piece.cells[name][named] for name in (*columns.samples, *columns.asked.values())])
        piece = sieve.sifted(piece, prey, full_name=full_name)
        sample, known = sample[np.searchsorted(whole.lines, piece.lines)], len(preys)
        numbered = preys.of([piece.cells[prey]])
        if len(preys) > known or not described:
            firsts = piece.where((numbered >= known) & ~pd.Series(numbered).duplicated().to_numpy())
            described.append(pd.DataFrame({"prey": firsts.cells[prey], "gene": protein_rows.genes_in(firsts)}))
        for place, name in enumerate(family.columns.values()):
            values = np.ones(len(piece)) if name == ROWS else read_values(piece, name, base)
            tally.add(sample * len(family.columns) + place, numbered, values)
    names = [(*cells, name) for cells in samples.names or [()] for name in family.columns]
    return _Reading(names, pd.concat(described, ignore_index=True), tally.result(), sieve, noted.names)


def _notes(path: Path, reading: _Reading, sources: Sequence[str], asked: list[str]) -> dict[str, dict[str, str]]:
    of_sample: dict[tuple[str, ...], list[tuple[str, ...]]] = {}
    for cells in reading.noted:
        of_sample.setdefault(cells[: -len(asked)], []).append(cells[-len(asked) :])
    found = [of_sample.get(sample[:-1], []) for sample in reading.samples]
    runs = np.repeat(sources, list(map(len, found)))
    return notes_of(path, pd.DataFrame([cells for rows in found for cells in rows], runs, asked, dtype="str"))


def _source_names(path: Path, samples: Sequence[tuple[str, ...]], *, has_run: bool) -> list[str]:
    """The run, then whichever of its channel and its column's name tell samples apart."""
    parts = list(zip(*samples, strict=True))
    telling = [
        cells for place, cells in enumerate(parts) if len(set(cells)) > 1 or place == (0 if has_run else len(parts) - 1)
    ]
    return [" ".join(filter(None, cells)) or run_of_file(path) for cells in zip(*telling, strict=True)]


def _check_agreement(
    path: Path, rows: pd.DataFrame, cells: pd.DataFrame, family: Family, options: ReadOptions, *, is_repeated: bool
) -> None:
    """Peptides repeat their protein's value. In other tables, a prey has only one row in a run."""
    least, most = cells["least"].to_numpy(), cells["most"].to_numpy()
    faulty = least < most * (1 - 1e-4) if is_repeated else cells["sum"].to_numpy() > most
    if options.repeats == "max" or not faulty.any():
        return
    first = int(np.argmax(faulty))
    remedy = (
        "Name the column of runs with -run_column, or keep the largest with -repeats max."
        if is_repeated
        else repeats.REMEDY
    )
    raise CorruptInputError(
        f"{path} has more than one '{family.label}' for '{rows['prey'][first]}' in the run '{rows['source'][first]}': "
        f"{least[first]:g} and {most[first]:g}. {remedy}"
    )


def _check_channels(path: Path, reading: _Reading, family: Family, families: Sequence[Family]) -> None:
    """Some programs give each channel the value of the whole run."""
    run_of_sample = pd.factorize(np.array([cells[0] for cells in reading.samples]))[0]
    if run_of_sample.max() + 1 == len(run_of_sample):
        return
    cells = reading.cells[reading.cells["most"] > 0]
    cells = cells.assign(run=run_of_sample[cells["sample"]])
    if cells.duplicated(["run", "prey", "most"]).sum() > 0.9 * cells.duplicated(["run", "prey"]).sum():
        raise IncompatibleDataError(
            f"{path} has the same '{family.label}' in all channels of a run, so it cannot tell them apart."
            + _offer_of_sums(families)
        )


def _warn_of_unquantified(path: Path, rows: pd.DataFrame, family: Family, families: Sequence[Family]) -> None:
    if "lfq" in family.label.lower() and (zeros := int((rows["value"] == 0).sum())):
        lost = rows["prey"].nunique() - rows["prey"][rows["value"] > 0].nunique()
        (log.warning if lost else log.info)(
            f"{path}: '{family.label}' is 0 for {counted(zeros, 'identification')} of a protein in a run, which leaves "
            f"{counted(lost, 'prey')} with no value at all. They count as not detected.{_offer_of_sums(families)}"
        )


def _offer_of_sums(families: Sequence[Family]) -> str:
    summed = [family.label for family in families if not family.of_protein]
    return f" To add up the peptides instead, give -quantity {summed[0]}." if summed else ""
