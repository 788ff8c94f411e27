"""What an mzTab file says of spectra and proteins."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats
from apms_tools.errors import CorruptInputError, IncompatibleDataError
from apms_tools.formats.searches.idxml import LOST
from apms_tools.formats.searches.mztab import MzTab, numbers_of, parameter_name, read_mztab
from apms_tools.formats.tables.table import Table
from apms_tools.identifications.direction import guessed_direction
from apms_tools.identifications.score_names import Confidence, higher_is_better, turned
from apms_tools.identifications.search import Hit, Protein, Quantity, Run, Search, Summary
from apms_tools.identifications.vocabulary import named_decoy
from apms_tools.messages import counted, log

_OPTIONAL = re.compile(r"(?i)opt_global_")


def read_mztab_search(path: Path) -> Search:
    file = read_mztab(path)
    if file.proteins is None and file.psms is None:
        raise IncompatibleDataError(
            f"{path} has no proteins: neither a protein nor a PSM section. Is it cut off, or of small molecules?"
        )
    locations = file.numbered("ms_run[]-location")
    if not locations:
        raise CorruptInputError(f"{path} names no run. Add a line 'MTD ms_run[1]-location' with the spectrum file.")
    search, run_of = Search(), {}
    for number, name in locations.items():
        if name.lower() in ("null", "file://unknown"):
            search.runs.append(Run())
            run_of[number] = len(search.runs) - 1
        else:
            run_of[number] = search.number_of(Run(name))
    if file.psms:
        _add_hits(search, file, file.psms, run_of)
    if file.proteins:
        _add_proteins(search, file, file.proteins, run_of)
    return search


def rises(file: MzTab, table: Table, score_type: str, scores: Floats) -> bool:
    """Whether more is better. mzTab does not say, so the score's name must, or else the section's decoys."""
    if (higher := higher_is_better(score_type)) is not None:
        return higher
    cells = table.cells[table.require("accession")]
    named = {cell: bool(cell) and all(map(named_decoy, _accessions(cell))) for cell in cells.unique()}
    return guessed_direction(file.path, score_type, scores, cells.map(named).to_numpy(bool) | _flags(table, "decoy"))


def _add_hits(search: Search, file: MzTab, table: Table, run_of: dict[int, int]) -> None:
    """A match to several proteins takes a row for each, or, from OpenMS, one row that lists them."""
    columns = {
        parameter_name(name): column
        for number, name in file.numbered("psm_search_engine_score[]").items()
        if (column := table.find(f"search_engine_score[{number}]")) and (table.cells[column] != "").any()
    }
    score_type = next(iter(columns), "")
    columns = columns | {_OPTIONAL.sub("", name): name for name in table.cells.columns if _OPTIONAL.match(name)}
    confidence = Confidence.among(columns)

    def numbers(name: str | None) -> list[float]:
        return numbers_of(table, columns[name]).tolist() if name else [np.nan] * len(table)

    scores = numbers(score_type)
    higher = not score_type or rises(file, table, score_type, np.array(scores))
    rows = pd.DataFrame(
        {
            "peptide": table.names("sequence").str.upper(),
            "proteins": table.cells[table.require("accession")],
            "score": scores if higher else list(map(turned, scores)),
            "q_value": numbers(confidence.q_value),
            "probability": list(map(confidence.of_being_right, numbers(confidence.probability))),
            "decoy": _flags(table, "decoy"),
            "contaminant": _flags(table, "contaminant"),
        }
    )
    rows = (
        _spectra(search, table, run_of)
        .join(rows)
        .sort_values(["score", "order", "peptide"], ascending=[False, True, True])
    )
    best: dict[tuple[int, str], Hit] = {}
    for run, spectrum, _, peptide, cell, score, q_value, chance, decoy, flagged in rows.to_numpy(object).tolist():
        proteins = _accessions(cell)
        hit = Hit(run, spectrum, peptide, proteins, score_type, score, q_value, chance, decoy, flagged)
        held = best.setdefault((run, spectrum), hit)
        if held is not hit and held.peptide == peptide and not decoy:
            best[run, spectrum] = hit if held.decoy else held._replace(proteins=held.proteins + proteins)
    search.hits = list(best.values())


def _spectra(search: Search, table: Table, run_of: dict[int, int]) -> pd.DataFrame:
    """``run``, ``spectrum`` and ``order`` (of the PSM_IDs), once for each spectrum that a row refers to."""
    column, ids = table.require("spectra_ref"), table.cells[table.require("PSM_ID")]
    references = table.cells[column].str.split(r"\s*\|\s*(?=ms_run\[)", regex=True).explode().astype("str")
    parts = references.str.extract(r"(?is)^ms_run\[([0-9]{1,9})\]:?(.*)")
    runs = parts[0].astype("float64").map(run_of)
    unknown = (runs.isna() & (references != "")).groupby(level=0).any().to_numpy()
    table.refuse(unknown, column, "names no ms_run of the metadata. Write it as ms_run[1]:scan=1296.")
    if runs.isna().any():
        runs = runs.fillna(0 if len(run_of) == 1 else search.number_of(LOST))
    unnamed = ("#" + ids).where(ids != "", "line " + pd.Series(table.lines).astype("str"))
    spectra = parts[1].mask(parts[1].isin(["", "null"])).fillna(unnamed)
    order = pd.to_numeric(ids, errors="coerce").reindex(runs.index)
    return pd.DataFrame({"run": runs.astype(int), "spectrum": spectra, "order": order})


def _add_proteins(search: Search, file: MzTab, table: Table, run_of: dict[int, int]) -> None:
    accessions = table.names("accession").tolist()
    descriptions = table.cells.get(table.find("description"), [""] * len(table))
    flags = _flags(table, "decoy"), _flags(table, "contaminant")
    search.proteins = list(map(Protein, accessions, descriptions, [np.nan] * len(table), *flags))

    values: list[tuple[int, str, Floats]] = [(run, "score", each) for run, each in _scores(file, table, run_of)]
    values += [(run, "intensity", each) for run, each in _abundances(search, file, table, run_of)]
    if infinite := sum(int(np.isinf(numbers).sum()) for *_, numbers in values):
        log.warning(f"{file.path} has INF in {counted(infinite, 'cell')} of proteins' values, which are left out.")
    for run, measure, numbers in values:
        search.quantities += [Quantity(run, accessions[row], measure, numbers[row]) for row in _positive(numbers)]
    if search.hits:
        return

    counts = {
        run: table.numbers(column, missing=0.0, minimum=0)
        for number, run in run_of.items()
        if (column := table.find(f"num_psms_ms_run[{number}]"))
    }
    if not (values or counts):
        raise IncompatibleDataError(
            f"{file.path} has no PSMs, and no count, score or abundance for each run or assay; an average for a "
            "study variable will not do. Export it in the mode Complete, or with its PSM section."
        )
    members = table.cells.get(table.find("ambiguity_members"), [""] * len(table))
    groups = [(first, *_accessions(others)) for first, others in zip(accessions, members, strict=True)]
    # OpenMS gives a protein several rows, which must not add up.
    seen = {(run, groups[row]): 0.0 for run, _, numbers in values for row in _positive(numbers)}
    seen |= {(run, groups[row]): spectra[row] for run, spectra in counts.items() for row in _positive(spectra)}
    search.summaries = [Summary(*key, spectra) for key, spectra in seen.items()]


def _scores(file: MzTab, table: Table, run_of: dict[int, int]) -> list[tuple[int, Floats]]:
    """Of the first type. The best score over all runs serves only in a file of one run."""
    number, name = next(iter(file.numbered("protein_search_engine_score[]").items()), (1, ""))
    overall = [f"best_search_engine_score[{number}]"] if len(run_of) == 1 else []
    columns = {run: table.find(f"search_engine_score[{number}]_ms_run[{n}]", *overall) for n, run in run_of.items()}
    scores = [(run, numbers_of(table, column)) for run, column in columns.items() if column]
    scores = [(run, each) for run, each in scores if np.nansum(abs(each))]
    if not scores or rises(file, table, parameter_name(name), np.fmax.reduce([each for _, each in scores])):
        return scores
    return [(run, np.array(list(map(turned, each)))) for run, each in scores]


def _abundances(search: Search, file: MzTab, table: Table, run_of: dict[int, int]) -> list[tuple[int, Floats]]:
    """An assay of several fractions is booked to the first. Assays that share a run are its channels."""
    first_run = {}
    for assay, cell in file.numbered("assay[]-ms_run_ref").items():
        found = re.search(r"\[([0-9]{1,9})\]", cell)
        if not found or int(found[1]) not in run_of:
            raise CorruptInputError(f"{file.path}: assay[{assay}] refers to '{cell}', which is no ms_run. Correct it.")
        first_run[assay] = run_of[int(found[1])]
    sharing = Counter(first_run.values())
    abundances = []
    for assay, run in first_run.items():
        if column := table.find(f"protein_abundance_assay[{assay}]"):
            channel = search.runs[run]._replace(channel=f"assay{assay}")
            abundances.append((search.number_of(channel) if sharing[run] > 1 else run, numbers_of(table, column, 0)))
    return abundances


def _flags(table: Table, word: str) -> list[bool]:
    """Where an optional column such as opt_global_cv_MS:1002217_decoy_peptide is set."""
    pattern = re.compile(rf"(?i)opt_global_(cv_\w+:\d+_|is_?|target_)?{word}(_peptide|_hit)?")
    cells = table.cells[[name for name in table.cells.columns if pattern.fullmatch(name)]]
    return cells.isin(["1", "true", "True", "TRUE", word]).any(axis="columns").tolist()


def _accessions(cell: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in cell.split(",")) if cell else ()


def _positive(numbers: Floats) -> list[int]:
    rows: list[int] = np.flatnonzero(numbers > 0).tolist()
    return rows
