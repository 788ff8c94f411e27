"""From detections and a design to a study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import counted, listed, log
from apms_tools.study.design import Design
from apms_tools.study.detections import Detections
from apms_tools.study.matching import match_sources
from apms_tools.study.study import Study, sorted_rows


def assemble(detections: Detections, design: Design) -> Study:
    """Fractions of a run are merged: counts and intensities add up, and of scores the best stands."""
    run_of_source = match_sources(design, detections.sources)
    if left_out := [source for source in detections.sources if source not in run_of_source]:
        log.warning(
            f"Left out {counted(len(left_out), 'run')} of {detections.origin} that {design.origin} "
            f"does not list: {listed(left_out, most=len(left_out))}."
        )
    runs = design.runs()
    position = {run: index for index, run in enumerate(runs["run"].tolist())}
    source_codes, sources = pd.factorize(detections.rows["source"])
    run_of_code = np.array([position.get(run_of_source.get(name), -1) for name in sources], dtype=np.int32)
    rows = detections.rows.drop(columns="source").assign(run_index=run_of_code[source_codes])
    study = build_study(detections.measure, runs, rows[rows["run_index"] >= 0] if left_out else rows)
    detected = np.bincount(study.run_index, minlength=len(runs))
    if len(empty := runs["run"][detected == 0]):
        log.warning(f"Nothing was detected in {listed(empty)}. Check the search, or remove it from the design.")
    return study


def build_study(measure: str, runs: pd.DataFrame, rows: pd.DataFrame, steps: Mapping[str, str] | None = None) -> Study:
    """From rows with ``run_index``, ``prey``, ``value`` and optionally ``gene`` and ``length``, in any order."""
    codes, names = pd.factorize(rows["prey"])
    order = np.asarray(names.argsort())
    prey_index = np.argsort(order)[codes]
    preys = pd.DataFrame({"prey": names.take(order).astype("str"), "input_order": order, "listed_order": order})
    preys["gene"] = _per_prey(rows.get("gene"), prey_index, len(preys)).fillna("").astype("str")
    preys["length"] = _per_prey(rows.get("length"), prey_index, len(preys)).astype(np.float64)

    rows = rows.drop(columns=["prey", "gene", "length"], errors="ignore").assign(prey_index=prey_index)
    says_something = rows["value"].to_numpy() > 0
    if "normalized" in rows:
        says_something |= rows["normalized"].to_numpy() > 0
    if "kept" in rows:
        says_something |= rows["kept"].to_numpy(dtype=bool, na_value=False)
    rows = sorted_rows(rows if says_something.all() else rows[says_something])
    study = Study(measure, runs, preys, _merge_fractions(rows, measure), steps or {})
    return study if says_something.all() else study.with_rows(study.rows)


def combine(studies: Sequence[Study], origins: Sequence[str]) -> Study:
    """One study of all the runs. What was computed from only some of them no longer holds, and goes."""
    if len(studies) == 1:
        return studies[0]
    if len({study.measure for study in studies}) > 1:
        held = ", ".join(f"{origin}: {study.measure}" for study, origin in zip(studies, origins, strict=True))
        raise IncompatibleDataError(f"The inputs hold different measures ({held}). Import them with one -measure.")
    all_runs = pd.concat([study.runs for study in studies], ignore_index=True)
    if len(repeated := all_runs["run"][all_runs["run"].duplicated()]):
        holders = [o for s, o in zip(studies, origins, strict=True) if (s.runs["run"] == repeated.iloc[0]).any()]
        raise IncompatibleDataError(
            f"Run '{repeated.iloc[0]}' is in more than one input: {listed(holders)}. Rename it in one of them."
        )
    parts = [as_detections(study, origin) for study, origin in zip(studies, origins, strict=True)]
    described = all_runs.drop(columns=["input_order", "size_factor"], errors="ignore").fillna("")
    runs = Design.of(" and ".join(origins), described).runs()
    rows = concatenate(parts).rows
    located = rows.drop(columns="source").assign(run_index=pd.Index(runs["run"]).get_indexer(rows["source"]))
    return build_study(studies[0].measure, runs, located)


def as_detections(study: Study, origin: str) -> Detections:
    """A study's raw values, to be given another design or joined to others."""
    if study.steps or {"normalized", "kept"} & set(study.rows):
        log.warning(f"The normalisation and filter marks of {origin} do not hold for the new design, and go.")
    raw = study.unprocessed()
    preys = raw.preys[["prey", "gene", "length"]].iloc[raw.prey_index].reset_index(drop=True)
    rows = pd.concat([preys, raw.rows.drop(columns=["run_index", "prey_index"])], axis="columns")
    rows["source"] = raw.runs["run"].array.take(raw.run_index)
    return Detections(origin, raw.measure, raw.runs["run"].tolist(), rows)


def concatenate(parts: Sequence[Detections]) -> Detections:
    """The detections of several files, which must be of different runs and one measure."""
    if len(parts) == 1:
        return parts[0]
    holder: dict[str, str] = {}
    for part in parts:
        if part.measure != parts[0].measure:
            raise IncompatibleDataError(
                f"{parts[0].origin} holds the measure '{parts[0].measure}', but {part.origin} holds "
                f"'{part.measure}'. Choose one with -measure."
            )
        for source in part.sources:
            if source in holder:
                raise IncompatibleDataError(
                    f"Run '{source}' is in both {holder[source]} and {part.origin}. Give it once, or rename one."
                )
            holder[source] = part.origin
    rows = pd.concat([part.rows for part in parts], ignore_index=True)
    return Detections(listed(part.origin for part in parts), parts[0].measure, list(holder), rows)


def annotate(study: Study, known: pd.DataFrame, origin: str) -> Study:
    """Take ``gene`` and ``length`` from a table that has each ``prey`` once, where it gives them."""
    place = pd.Index(known["prey"]).get_indexer(study.preys["prey"])
    if len(unlisted := study.preys["prey"][place < 0]):
        log.warning(
            f"{origin} does not list {counted(len(unlisted), 'prey')}: {listed(unlisted)}. "
            "They stay in the study; only MiST needs lengths."
        )
    given = known.reset_index(drop=True).reindex(place).reset_index(drop=True)
    preys = study.preys.assign(
        gene=given["gene"].mask(given["gene"] == "").fillna(study.preys["gene"]),
        length=given["length"].fillna(study.preys["length"]),
        listed_order=np.where(place < 0, len(known) + study.preys["input_order"], place),
    )
    return replace(study, preys=preys)


def _per_prey(cells: pd.Series | None, prey_index: Ints, size: int) -> pd.Series:
    """Each prey's annotation. Where rows disagree the smallest stands, so that their order cannot matter."""
    if cells is None:
        return pd.Series(np.nan, index=range(size), dtype=object)
    codes, values = pd.factorize(cells.mask(cells == ""), sort=True)
    smallest = np.full(size, len(values))
    np.minimum.at(smallest, prey_index[codes >= 0], codes[codes >= 0])
    return pd.Series(values, dtype=object).reindex(smallest).reset_index(drop=True)


def _merge_fractions(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    keys = ["run_index", "prey_index"]
    if not np.any((np.diff(rows["run_index"]) == 0) & (np.diff(rows["prey_index"]) == 0)):
        return rows
    rules = dict.fromkeys(rows.columns.drop(keys), "max") | {"value": "max" if measure == "score" else "sum"}
    # Sorted values add up to the same bits in whatever order the files came.
    return rows.sort_values([*keys, "value"]).groupby(keys, as_index=False).agg(rules)
