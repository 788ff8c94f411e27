"""Matching the runs of the data to the rows of the design."""

import re
from collections.abc import Callable, Sequence
from urllib.parse import unquote

from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import counted, listed, suggestion
from apms_tools.study.design import Design

_FILE_ENDINGS = re.compile(
    r"(\.(raw|d|wiff2?|dia|mzml|mzxml|mzdata|mgf|ms2|dat|idxml|mztab|mzid|mzidentml|pepxml|pep|consensusxml"
    r"|featurexml|xml|txt|tsv|gz|bz2|zip))+$",
    re.IGNORECASE,
)


def file_name(path: str) -> str:
    """The last part of a path or file URL from any system."""
    plain = unquote(path) if path.lower().startswith("file:") else path
    return re.split(r"[/\\]", plain.rstrip("/\\"))[-1]


def run_name(path: str) -> str:
    """A file's name without its folder or endings. Other dots stay: ``ZnF.HIT1`` is a name."""
    return _FILE_ENDINGS.sub("", file_name(path))


_SPELLINGS: tuple[Callable[[str], str], ...] = (str, file_name, run_name, lambda path: run_name(path).lower())


def match_sources(design: Design, sources: Sequence[str]) -> dict[str, str]:
    """The run of each source that the design lists, by the most exact spelling that matches.

    A design row that matches no source, or several, is an error.
    """
    runs = design.rows["run"].tolist()
    wanted = [file or run for file, run in zip(design.rows["file"].tolist(), runs, strict=True)]
    row_of_source: dict[str, int] = {}
    unmatched = list(range(len(wanted)))
    for spell in _SPELLINGS:
        free: dict[str, list[str]] = {}
        for source in sources:
            if source not in row_of_source:
                free.setdefault(spell(source), []).append(source)
        for row in unmatched:
            found = free.get(spell(wanted[row]), [])
            if len(found) > 1:
                raise IncompatibleDataError(
                    f"{design.origin}: '{wanted[row]}' matches several runs of the data: {listed(found)}. "
                    "Write the whole name in the design's 'file' column."
                )
            if found and row_of_source.setdefault(found[0], row) != row:
                raise IncompatibleDataError(
                    f"{design.origin}: '{wanted[row_of_source[found[0]]]}' and '{wanted[row]}' both match the "
                    f"run '{found[0]}' of the data. Remove or correct one of the rows."
                )
        matched = set(row_of_source.values())
        unmatched = [row for row in unmatched if row not in matched]
        if not unmatched:
            return {source: runs[row] for source, row in row_of_source.items()}
    missing = [wanted[row] for row in unmatched]
    spare = [run_name(source) for source in sources if source not in row_of_source]
    raise IncompatibleDataError(
        f"{design.origin} lists {counted(len(missing), 'run')} that the data lacks: {listed(missing)}."
        + suggestion(run_name(missing[0]), spare)
        + (f" The data's unmatched runs are {listed(spare)}." if spare else "")
        + " Correct or remove those rows; APMSImport -out_design writes a template with the data's names."
    )
