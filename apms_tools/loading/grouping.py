"""A design where the user gives none: by the groups that the files state, or else by the runs' names."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import pandas as pd

from apms_tools.errors import ApmsError, IncompatibleDataError, MissingParameterError, ParameterError
from apms_tools.formats.designs.doubts import REPLICATE
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import header_key
from apms_tools.loading import group_notices
from apms_tools.loading.exclusions import excluded_rows, tell_of_excluded_runs
from apms_tools.loading.group_notices import TEMPLATE
from apms_tools.messages import listed
from apms_tools.notices import Notice
from apms_tools.study.design import cells_of
from apms_tools.study.detections import Detections
from apms_tools.study.matching import short_names
from apms_tools.study.name_parts import IsProtein, shape_of, words_of
from apms_tools.study.replicates import Grouping, are_mere_numbers, clear_grouping, likely_grouping
from apms_tools.study.selection import control_words, controls_called, named_in_full, with_controls, with_word
from apms_tools.study.study import names_in


@dataclass(frozen=True)
class _Task:
    options: ReadOptions
    origin: str
    is_protein: IsProtein
    is_template: bool
    """Someone will check the result, so a likely guess is better than none."""


def guessed_rows(parts: Sequence[Detections], options: ReadOptions, *, is_template: bool = False) -> pd.DataFrame:
    """The rows of a design, each with its ``source``. In a template, the roles that nobody has given are empty."""
    origin = listed((part.origin for part in parts), most=3) if len(parts) > 1 else parts[0].origin
    task = _Task(options, origin, _protein_test(parts), is_template)
    stated = [rows for part in parts if (rows := _stated_rows(part, task)) is not None]
    known = {source for rows in stated for source in rows["source"]}
    unnamed = list(dict.fromkeys(source for part in parts for source in part.sources if source not in known))
    named, grouping = _rows_by_names(unnamed, task) if unnamed else (None, None)
    rows = pd.concat([*stated, *([] if named is None else [named])], ignore_index=True).fillna("")
    if named is not None and not is_template:
        if twice := sorted({run for each in stated for run in each["run"]} & set(named["run"])):
            raise IncompatibleDataError(
                f"{origin} have several runs called {listed(twice)}. Name them apart in a -design."
            )
        rows["file"] = rows["file"].mask(rows["file"] == "", rows["source"])
    if options.exclude_runs:
        tell_of_excluded_runs(rows, options.exclude_runs, origin)
        rows = rows[~excluded_rows(rows, options.exclude_runs)]
    rows = _with_roles(rows, task, is_guess=named is not None)
    for notice in _notices(rows, set(unnamed), grouping, task):
        notice.tell()
    return rows.drop(columns="stated_in").reset_index(drop=True)


def no_design(origin: str, kind: str, sources: Sequence[str], stated: Sequence[str] = ()) -> MissingParameterError:
    grouping = clear_grouping(_short(sources)) if sources else None
    shown = f" It states the groups {listed(sorted(set(stated)))}." if stated else ""
    if grouping:
        shown = f" By their names they form the groups {listed(sorted(set(grouping.groups.values())))}."
    remedy = "Give -design" if sources and not shown else "Give -design, or name the controls with -control_baits"
    return MissingParameterError(
        f"{origin} ({kind}) does not say which runs are baits and which controls.{shown} "
        f"{remedy}; APMSImport -out_design writes a template."
    )


def stated_conditions(part: Detections, options: ReadOptions) -> Mapping[str, str]:
    """A table's column ``condition``, if it sorts all runs into groups and is not meant for something else."""
    cells = {header_key(name): each for name, each in part.notes.items()}.get("condition", {})
    is_taken = "condition" in map(header_key, (options.split_by or "", options.batch_column or ""))
    return {} if is_taken or set(cells) < set(part.sources) or len(set(cells.values())) < 2 else cells


def _protein_test(parts: Sequence[Detections]) -> IsProtein:
    @cache
    def proteins() -> set[str]:
        columns = [part.rows[name] for part in parts for name in ("prey", "gene") if name in part.rows]
        return names_in(";".join(name for cells in columns for name in cells.dropna().unique().tolist()))

    return lambda word: word.upper() in proteins()


def _short(sources: Sequence[str]) -> list[str]:
    return short_names(pd.Series(sources, dtype="str")).tolist()


def _rows(sources: Sequence[str], grouping: Grouping | None = None) -> pd.DataFrame:
    """Without a grouping, each run is a group."""
    names = _short(sources)
    groups, samples = (grouping.groups, grouping.samples) if grouping else ({}, {})
    cells = {"run": [samples.get(name, name) for name in names], "bait": [groups.get(name, name) for name in names]}
    return pd.DataFrame({**cells, "role": "", "file": sources, "source": sources, "stated_in": ""}, dtype="str")


def _stated_rows(part: Detections, task: _Task) -> pd.DataFrame | None:
    """None where the file states no groups, or others than are meant."""
    if part.runs is not None and "role" in part.runs:
        return part.runs.assign(source=part.runs["run"], file=part.runs.get("file", ""), stated_in="")
    if part.runs is not None:
        cells = part.runs[part.runs["bait"] != ""]
    else:
        conditions = stated_conditions(part, task.options)
        cells = pd.DataFrame({"run": list(conditions), "bait": list(conditions.values())}, dtype="str")
    if cells.empty:
        return None
    sources = cells["run"].unique().tolist()
    own = cells.rename(columns={"run": "source"}).drop(columns="file", errors="ignore")
    rows = _rows(sources).drop(columns="bait").merge(own, on="source")
    by_names = clear_grouping(_short(sources), task.is_protein)
    if by_names and _are_names_meant(rows, _rows(sources, by_names), part, task):
        return None
    return _with_stated_injections(rows.assign(stated_in=part.origin), part, task.options)


def _are_names_meant(stated: pd.DataFrame, named: pd.DataFrame, part: Detections, task: _Task) -> bool:
    """A column ``condition`` may hold a drug, or only say IP, while the baits are in the runs' names."""
    words = control_words(task.options.control_baits, stated)
    if not _names_groups(words, stated) and _names_groups(words, named):
        if part.runs is not None or "replicate" in part.notes:
            group_notices.passed_over(part.origin, stated["bait"].unique().tolist()).tell()
        return True
    if part.runs is not None or "replicate" in part.notes:
        return False
    pairs = pd.DataFrame({"stated": stated["bait"], "named": named["bait"]}).drop_duplicates()
    genes = pairs["named"].map(lambda name: ";".join(filter(task.is_protein, words_of(name))))
    has_several_baits = genes[genes != ""].groupby(pairs["stated"]).nunique().max() > 1
    if words and not _names_groups(words, named):
        return False
    return bool(has_several_baits or (not words and not pairs["named"].is_unique))


def _names_groups(words: Sequence[str], rows: pd.DataFrame) -> bool:
    """Whether the words name some runs, and with each all the others of its group."""
    found = pd.Series(False, index=rows.index)
    for word in words:
        found |= controls_called(word, rows)
    return bool(found.any() and (rows["bait"].isin(rows["bait"][found]) == found).all())


def _with_stated_injections(rows: pd.DataFrame, part: Detections, options: ReadOptions) -> pd.DataFrame:
    """The files that share a biological replicate, and all else that is stated of them, are one run."""
    notes = {name: rows["source"].map(dict(cells)).astype("str").fillna("") for name, cells in part.notes.items()}
    stated = rows.assign(**notes).drop(columns=["run", "file", "source"])
    further = stated.columns.drop(options.named_columns, errors="ignore")
    column = next((name for name in further if REPLICATE.fullmatch(header_key(name))), None)
    if column is None:
        return rows
    is_shared = stated.duplicated(keep=False) & (stated[column] != "")
    firsts = rows["run"].groupby([stated[name] for name in stated.columns]).transform("min")
    named = rows["run"].mask(is_shared, rows["bait"] + "_" + stated[column])
    plain = rows["run"].mask(is_shared, firsts)
    return rows.assign(run=named if named.nunique() == plain.nunique() else plain)


def _rows_by_names(sources: Sequence[str], task: _Task) -> tuple[pd.DataFrame, Grouping]:
    names = _short(sources)
    plain = _rows(sources)
    kept = plain[~excluded_rows(plain, task.options.exclude_runs)]
    grouping = (
        clear_grouping(kept["run"].tolist(), task.is_protein)
        or clear_grouping(names, task.is_protein)
        or _beside_controls(kept, task)
    )
    if grouping is None and (task.is_template or len(kept) < 2):
        grouping = likely_grouping(names, task.is_protein)
    if grouping is None:
        raise MissingParameterError(
            f"The names of the runs in {task.origin} do not show clearly which are replicates: {listed(names)}. "
            "Write a template with APMSImport -out_design, correct 'bait', fill in 'role', and give it as -design."
        )
    return _rows(sources, grouping), grouping


def _beside_controls(rows: pd.DataFrame, task: _Task) -> Grouping | None:
    """Once the user has picked out the controls, only the names of the other runs need be clear."""
    controls: dict[str, str] = {}
    for word in control_words(task.options.control_baits, rows):
        if len(found := rows["run"][named_in_full(word, rows)]):
            controls |= dict.fromkeys(found, "control")
        elif (found := rows["run"][with_word(word, rows["run"])]).map(shape_of).nunique() == 1:
            controls |= dict.fromkeys(found, word)
        else:
            return None
    others = [name for name in rows["run"] if name not in controls]
    if not (controls and others):
        return None
    if are_mere_numbers(rows["run"].tolist()):
        # More runs than that are likely to be of several baits.
        is_one_bait = len(others) <= len(controls) + 1
        return Grouping(controls | dict.fromkeys(others, "bait"), unnamed=others) if is_one_bait else None
    baits = clear_grouping(others, task.is_protein, fewest=1)
    kinds = clear_grouping(list(controls), task.is_protein, fewest=1)
    if baits is None:
        return None
    if kinds is None or kinds.alone or not set(kinds.groups.values()).isdisjoint(baits.groups.values()):
        return replace(baits, groups={**controls, **baits.groups})
    groups = {name: kinds.groups[name] if label == "control" else label for name, label in controls.items()}
    return replace(baits, groups={**groups, **baits.groups}, samples={**kinds.samples, **baits.samples})


def _with_roles(rows: pd.DataFrame, task: _Task, *, is_guess: bool) -> pd.DataFrame:
    words = task.options.control_baits
    if task.is_template and not words:
        return rows
    remedy = f" If the groups are wrong, {TEMPLATE}" if is_guess and not task.is_template else ""
    try:
        given = with_controls(rows.assign(role=rows["role"].replace("", "bait")), words, task.origin, remedy)
    except ApmsError as error:
        if not task.is_template:
            raise
        Notice("roles_unknown", f"{error} The template's roles are left empty.").tell()
        return rows
    guessed = given[rows["role"] == ""]
    roles = set(cells_of(guessed, "bait", "role"))
    torn = sorted(bait for bait, role in roles if role == "bait" and (bait, "control") in roles)
    if len(torn) > 1 and not task.is_template:
        raise ParameterError(
            f"-control_baits names some runs, but not all, of each of the groups {listed(torn)}. "
            f"If the groups are right, name whole ones; otherwise {TEMPLATE}"
        )
    for group in torn:
        group_notices.torn_group(group, guessed["run"][(guessed["bait"] == group) & (guessed["role"] == "bait")]).tell()
    return given


def _notices(rows: pd.DataFrame, unnamed: set[str], grouping: Grouping | None, task: _Task) -> Iterator[Notice]:
    advice = "Check this in the template." if task.is_template else f"If this is wrong, {TEMPLATE}"
    for origin, stated in rows[rows["stated_in"] != ""].groupby("stated_in"):
        if not (task.options.control_baits or task.is_template):
            yield group_notices.no_controls(str(origin))
        else:
            yield group_notices.groups(stated, f"The runs were grouped as {origin} states. {advice}")
        if stated["run"].is_unique:
            by_names = clear_grouping(stated["run"].tolist(), task.is_protein)
            yield from group_notices.stated_replicates(stated, by_names)
        yield from group_notices.injections(stated, f"{origin} gives them one biological replicate")
    if grouping is not None and len(guessed := rows[rows["source"].isin(unnamed)]):
        yield group_notices.groups(guessed, f"The runs were grouped by their names. {advice}")
        yield from group_notices.injections(guessed, "their last number may count injections or fractions")
        yield from group_notices.doubts(guessed, grouping)
