"""What SAINT and SAINTexpress need of a study before its three files are written."""

import re

import numpy as np
import pandas as pd

from apms_tools.formats.tables.table_writing import warn_of_formulas
from apms_tools.messages import counted, listed, log
from apms_tools.study import Study
from apms_tools.study.assembly import build_study

_USUAL_LENGTH = 500


def as_saint_needs(study: Study) -> Study:
    """Names are single words, every prey has a length, and counts are whole."""
    runs = study.runs[["run", "bait", "role", "bait_protein"]].assign(control_group="")
    runs = runs.assign(run=_words(runs["run"]), bait=_words(runs["bait"]))
    if len(study.control_sets[1]) > 1:
        log.warning("SAINT's files have no control groups, so there every bait is compared with every control.")
    if "kept" in study.rows:
        log.warning("SAINT's files have no place for the filter's marks, and hold the dropped pairs too.")
    preys = pd.DataFrame(
        {
            "prey": _words(study.preys["prey"]),
            "gene": study.preys["gene"].map(_word),
            "length": _lengths(study.preys),
        }
    )
    warn_of_formulas([*runs["run"], *runs["bait"], *preys["prey"], *preys["gene"]], "SAINT's files")
    values = study.column(study.quantity)
    runs = runs.sort_values("run")
    rows = preys.iloc[study.prey_index].assign(
        run_index=np.argsort(runs.index)[study.run_index],
        value=np.round(values) if study.measure == "count" else values,
    )
    return build_study(study.measure, runs.reset_index(drop=True), rows)


def _word(name: str) -> str:
    return re.sub(r'[\s"]', "_", name)


def _words(names: pd.Series) -> pd.Series:
    """Without spaces or quotes, and as distinct as they were."""
    taken, renamed = set(names), {}
    for name in sorted(taken):
        if (word := _word(name)) != name:
            while word in taken:
                word += "_"
            taken.add(word)
            renamed[name] = word
    if renamed:
        log.warning(f"SAINT ends a name at a space, so underscores stand in its files for those in {listed(renamed)}.")
    return names.map(lambda name: renamed.get(name, name))


def _lengths(preys: pd.DataFrame) -> pd.Series:
    known = preys["length"] > 0
    usual = round(preys["length"][known].median()) if known.any() else _USUAL_LENGTH
    if not known.all():
        log.warning(
            f"SAINT's prey file needs lengths, so {usual} stands in for {counted(int((~known).sum()), 'prey')}: "
            f"{listed(preys['prey'][~known])}. SAINTexpress does not use them; for SAINT 2, give -preys."
        )
    return preys["length"].where(known, usual).round()
