"""The design template of -out_design, which never takes the place of a design that someone has filled in."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from apms_tools.errors import ApmsError, OutputError
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.formats.tables.table_writing import write_table
from apms_tools.messages import listed, log
from apms_tools.study.design import RUN_COLUMNS
from apms_tools.study.detections import Detections
from apms_tools.study.matching import loose_name, short_names
from apms_tools.study.replicates import likely_groups


def design_template(sources: Sequence[str], stated_baits: Mapping[str, str] | None = None) -> pd.DataFrame:
    """A row for each run found. Its ``bait`` is as the data states it, or else a guess; ``role`` is for the user."""
    files = pd.Series(sorted(sources), dtype="str")
    runs = short_names(files)
    guessed = likely_groups(runs.tolist())
    baits = [(stated_baits or {}).get(file, guessed[run]) for file, run in zip(files, runs, strict=True)]
    return pd.DataFrame({"run": runs, **dict.fromkeys(RUN_COLUMNS[1:], ""), "file": files}).assign(bait=baits)


def stated_baits(tables: Iterable[Detections]) -> dict[str, str]:
    """The bait of each source, in the tables that name it."""
    described = [table.runs for table in tables if table.runs is not None and "bait" in table.runs]
    return {run: bait for runs in described for run, bait in zip(runs["run"], runs["bait"], strict=True) if bait}


def write_template(template: pd.DataFrame, path: Path, destination: Path) -> None:
    """Into ``path``, which will replace ``destination``. If that holds someone's work, it is written again as it is."""
    if not (destination.is_file() and destination.stat().st_size) or destination.as_posix().startswith("/dev/"):
        write_table(template, path)
        return
    try:
        earlier = read_table(destination, expect=RUN_COLUMNS).cells
    except ApmsError:
        earlier = pd.DataFrame()
    if _is_untouched(earlier, template):
        write_table(template, path)
        return
    names = {loose_name(cell) for cell in [*earlier.columns, *earlier.to_numpy().ravel()]}
    unlisted = template["run"][
        ~(template["run"].map(loose_name).isin(names) | template["file"].map(loose_name).isin(names))
    ]
    if len(unlisted) == len(template):
        raise OutputError(
            f"-out_design would overwrite {destination}, which is no empty template. Name another file, or delete it."
        )
    shutil.copyfile(destination, path)
    lacks = f" It does not list {listed(unlisted)}." if len(unlisted) else ""
    log.warning(
        f"{destination} is filled in already, and stays as it is.{lacks} For a new template, name another file."
    )


def _is_untouched(earlier: pd.DataFrame, template: pd.DataFrame) -> bool:
    """Whether it is the template of this data or of other data, with or without the guess."""
    if earlier.columns.tolist() != template.columns.tolist():
        return False
    rows = earlier.to_numpy().tolist()
    other = design_template(earlier["file"].tolist())
    return any(rows == each.to_numpy().tolist() for each in (template, other, other.assign(bait="")))
