"""From whatever files a user gives to one study."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from apms_tools.errors import IncompatibleDataError, MissingParameterError
from apms_tools.formats import readers
from apms_tools.formats.design_table import read_design
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.saint_files import read_prey_file
from apms_tools.formats.study_table import read_study_table
from apms_tools.messages import counted, log
from apms_tools.study import Study
from apms_tools.study.assembly import annotate, as_detections, assemble, combine, concatenate
from apms_tools.study.design import Design, describe_runs
from apms_tools.study.detections import Detections


def load_study(
    paths: Sequence[Path],
    design: Path | None = None,
    preys: Path | None = None,
    options: ReadOptions | None = None,
) -> Study:
    """Study tables carry their own design, which ``design`` replaces; raw files need one."""
    options = options or ReadOptions()
    formats = {path: readers.recognise(path) for path in paths}
    if design is not None:
        planned = read_design(design)
        study = assemble(read_detections(paths, options, planned), planned)
    elif raw := [path for path in paths if formats[path] != readers.STUDY]:
        raise MissingParameterError(
            f"{raw[0]} ({formats[raw[0]]}) does not say which runs are baits and which controls. "
            "Give -design; APMSImport -out_design writes a template."
        )
    else:
        study = combine([_read_study(path, options) for path in paths], [str(path) for path in paths])
    if preys is not None:
        study = annotate(study, read_prey_file(preys), str(preys))
    log.info(f"Read {counted(len(study.preys), 'prey')} ({study.measure}) in {describe_runs(study.runs)}")
    return study


def read_detections(paths: Sequence[Path], options: ReadOptions, design: Design | None = None) -> Detections:
    parts, identifications = [], []
    for path in paths:
        kind = readers.recognise(path)
        if kind == readers.IDENTIFICATIONS:
            identifications.append(path)
        elif kind == readers.STUDY:
            parts.append(as_detections(_read_study(path, options), str(path)))
        else:
            module, function = readers.TABLE_READERS[kind].split(":")
            parts.append(getattr(import_module(f"apms_tools.formats.{module}"), function)(path, options))
    if identifications:
        # Read together, because protein groups are formed across the whole study.
        importing = import_module("apms_tools.identifications.importing")
        parts.append(importing.read_identifications(identifications, options, design))
    return concatenate(parts)


def _read_study(path: Path, options: ReadOptions) -> Study:
    study = read_study_table(path)
    if options.measure not in ("auto", study.measure):
        raise IncompatibleDataError(
            f"{path} is a study of the measure '{study.measure}', not '{options.measure}'. "
            "Import the raw files again with that -measure."
        )
    return study
