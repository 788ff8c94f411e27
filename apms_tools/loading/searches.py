"""Search results and partial results, as the detections of one study."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.searches.evidence_table import Partial
from apms_tools.identifications.evidence import Evidence
from apms_tools.identifications.naming import listed_in, name_runs
from apms_tools.identifications.quantities import quantify
from apms_tools.messages import counted, listed, log
from apms_tools.study.design import Design
from apms_tools.study.detections import Detections
from apms_tools.study.matching import run_name
from apms_tools.study.study import MEASURES

_LACKS = {
    "count": "no spectral counts",
    "intensity": "no intensities of single runs or assays",
    "score": "no protein scores of single runs",
}


def parts_of(partial: Partial, options: ReadOptions, design: Design | None) -> list[Detections]:
    """Runs that the design leaves out are among the sources, but have no rows, and no say in the protein groups."""
    return [*partial.tables, *([_detections(partial.searches, options, design)] if partial.searches else [])]


def sources_of(partial: Partial, options: ReadOptions) -> list[str]:
    """The runs, by the names that a design may give them."""
    names = name_runs(partial.searches, _measure(partial.searches, options), None)
    return list(dict.fromkeys([source for table in partial.tables for source in table.sources] + _distinct(names)))


def report_on(partial: Partial, options: ReadOptions) -> None:
    """Say what an import would, so that a failed search shows before there is a design."""
    if partial.searches:
        found = _detections(partial.searches, options, None)
        if empty := sorted(set(found.sources) - set(found.rows["source"].unique())):
            log.warning(f"Nothing was detected in {listed(map(run_name, empty), most=len(empty))}. Check the search.")


def _detections(files: list[Evidence], options: ReadOptions, design: Design | None) -> Detections:
    measure = _measure(files, options)
    names = name_runs(files, measure, design)
    sources = _distinct(names)
    used = set(sources) if design is None else listed_in(design, sources)
    evidence = _joined(files, names, used, measure)
    _report_filters(evidence, options.psm_fdr)
    rows = quantify(
        evidence, measure, shared_peptides=options.shared_peptides, keep_contaminants=options.keep_contaminants
    )
    rows = rows.assign(source=evidence.runs["source"].array.take(rows.pop("run").to_numpy())).dropna(subset="source")
    rules = dict.fromkeys(["peptide_score", "peptide_probability"], "max") | dict.fromkeys(["gene", "length"], "first")
    rules["value"] = "max" if measure == "score" else "sum"
    rows = rows.sort_values("value").groupby(["source", "prey"], as_index=False).agg(rules)
    unused = [name for name in ("peptide_score", "peptide_probability") if rows[name].isna().all()]
    origin = files[0].input_file if len(files) == 1 else f"the {len(files):,} files of identifications"
    return Detections(origin, measure, sources, rows.drop(columns=unused))


def _measure(files: list[Evidence], options: ReadOptions) -> str:
    """``auto`` is the first that every file has. Counts of spectra whose run is lost come last."""
    if options.measure != "auto":
        return options.measure
    order = MEASURES if all(file.runs["located"].all() for file in files) else ("intensity", "score", "count")
    common = (measure for measure in order if all(measure in file.measures for file in files if file.measures))
    return next(common, "count") if any(file.measures for file in files) else "count"


def _distinct(names: list[dict[int, str]]) -> list[str]:
    return list(dict.fromkeys(name for of_file in names for name in of_file.values()))


def _joined(files: list[Evidence], names: list[dict[int, str]], used: Collection[str], measure: str) -> Evidence:
    """The runs in use as if from one file, with their ``source``.

    A run without one holds the spectra of a used channel, or those whose run is lost: they tell about the proteins.
    """
    parts, offset = [], 0
    for file, named in zip(files, names, strict=True):
        runs = file.runs.assign(source=file.runs["run"].map(named).astype("str"))
        in_use = runs["source"].isin([name for name in named.values() if name in used])
        if not in_use.any():
            continue
        if file.measures and measure not in file.measures:
            raise IncompatibleDataError(
                f"{file.input_file} has {_LACKS[measure]}. Choose -measure from {listed(sorted(file.measures))}."
            )
        serving = ~runs["located"] | runs["spectra_file"].isin(runs["spectra_file"][in_use])
        runs = runs[in_use | (runs["source"].isna() & serving)]
        place = np.full(len(file.runs), -1, np.int32)
        place[runs["run"]] = offset + np.arange(len(runs))
        offset += len(runs)
        quantities = file.quantities[file.quantities["measure"] == measure]
        parts.append((runs, _renumbered(file.peptides, place), file.proteins, _renumbered(quantities, place)))
    if not parts:
        empty = files[0]
        parts.append((empty.runs[:0].assign(source=""), empty.peptides[:0], empty.proteins[:0], empty.quantities[:0]))
    return Evidence(*(pd.concat(frames, ignore_index=True) for frames in zip(*parts, strict=True)))


def _renumbered(rows: pd.DataFrame, place: Ints) -> pd.DataFrame:
    rows = rows.assign(run=place[rows["run"]])
    return rows[rows["run"] >= 0] if (place < 0).any() else rows


def _report_filters(evidence: Evidence, psm_fdr: float) -> None:
    runs, peptides = evidence.runs, evidence.peptides
    if spectra := int(runs["spectra"].sum()):
        ways = sorted({way for cell in runs["psm_filter"] for way in cell.split(";")} - {"", "none"})
        above = ""
        if (rates := [way for way in ways if way != "passThreshold"]) and psm_fdr < 1:
            above = f", fail the FDR cutoff of {psm_fdr:g} (-psm_fdr) judged by their file's {' or '.join(rates)}"
        if rates != ways and psm_fdr < 1:
            above += ", fail the search's own threshold (passThreshold)"
        kept = int(peptides["spectra"].sum())
        rest = f" The others are decoys{above}, or match no protein." if kept < spectra else ""
        log.info(f"Kept {kept:,} of {spectra:,} identified spectra.{rest}")
    unfiltered = runs[runs["psm_filter"].isin(["none", ""]) & (runs["channel"] == "")]
    unfiltered = unfiltered[unfiltered.index.isin(peptides["run"].unique())]
    if len(unfiltered) and psm_fdr < 1:
        names = unfiltered["source"].fillna(unfiltered["input_file"]).map(run_name).unique()
        log.warning(
            f"Could not filter {counted(len(names), 'run')} to an FDR of {psm_fdr:g}, because there are no q-values or "
            f"scored decoys: {listed(names)}. All their spectra are used. If they are filtered already, "
            "give -psm_fdr 1."
        )
    if len(types := sorted({name for cell in runs["score_type"] for name in cell.split(";")} - {""})) > 1:
        log.warning(f"The spectra have scores of different types ({listed(types)}), so peptide_score mixes scales.")
