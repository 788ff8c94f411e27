"""Conditions: a bait for each value of a column, the controls that go with it, and the bait that it is compared with.

Everything here takes the rows of a design or the runs of a study, and changes nothing the second time.
"""

import re

import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import listed, log
from apms_tools.study.design import filled_in


def split_baits(runs: pd.DataFrame, column: str, origin: str) -> pd.DataFrame:
    """The runs of TP53 that have ``drug`` in the column become the bait TP53_drug, whose protein is still TP53."""
    is_bait, values = runs["role"] == "bait", runs[column]
    names = _split_names(runs[is_bait], column, origin).reindex(runs.index).fillna(runs["bait"])
    renamed = names != runs["bait"]
    split = filled_in(filled_in(runs.assign(bait=names)).assign(bait=runs["bait"]))
    split["bait_protein"] = split["bait_protein"].mask(renamed & (split["bait_protein"] == ""), runs["bait"])
    if renamed.any():
        log.info(
            f"Split by '{column}' into the baits {listed(names[renamed].unique(), most=30)}. "
            "Each keeps its bait_protein."
        )
        if len(blank := runs["run"][(values == "") & is_bait & runs["bait"].isin(runs["bait"][renamed])].unique()):
            log.warning(f"'{column}' is empty for {listed(blank)}, so they stay a bait of their own. Fill it in.")
        if "reference" in runs:
            split["reference"] = _split_references(split, names, column)
    return _with_matched_controls(split.assign(bait=names), column, tell=bool(renamed.any()))


def with_references(runs: pd.DataFrame, origin: str) -> pd.DataFrame:
    """Every run of a bait names its reference, spelled as the bait is. Controls and the reference itself have none.

    Cells that name no bait stay as they are: they may be meant for a later split, or for something else.
    """
    is_bait = runs["role"] == "bait"
    baits = runs["bait"][is_bait].unique().tolist()
    spelling = {bait.casefold(): bait for bait in baits} | {bait: bait for bait in baits}
    typed = runs["reference"]
    named = typed.map(lambda cell: spelling.get(cell) or spelling.get(cell.casefold(), "")).astype("str")
    if not (named != "").any():
        return runs
    cells = named.mask(named == "", typed)
    given = pd.DataFrame({"bait": runs["bait"], "cell": cells})[is_bait & (cells != "")].drop_duplicates()
    if len(torn := given[given.duplicated("bait", keep=False)]):
        bait = torn["bait"].iloc[0]
        raise IncompatibleDataError(
            f"{origin}: the rows of bait '{bait}' disagree on 'reference': "
            f"{listed(torn['cell'][torn['bait'] == bait])}. A bait is compared with one other; make them agree."
        )
    references = runs["bait"].map(given.set_index("bait")["cell"]).fillna("").astype("str")
    return runs.assign(reference=references.where(is_bait & (references != runs["bait"]), ""))


def _split_names(runs: pd.DataFrame, column: str, origin: str) -> pd.Series:
    """A bait of one condition whose name says so already, as after an earlier split, keeps that name."""
    is_mixed = runs.groupby("bait")[column].transform("nunique") > 1
    names = pd.Series(
        [
            bait if not value or (not mixed and _holds_word(bait, value)) else f"{bait}_{value}"
            for bait, value, mixed in zip(runs["bait"], runs[column], is_mixed, strict=True)
        ],
        index=runs.index,
        dtype="str",
    )
    if len(clashes := names[runs[column].groupby(names).transform("nunique") > 1]):
        raise IncompatibleDataError(
            f"{origin}: splitting by '{column}' would give different baits the name '{clashes.iloc[0]}'. Rename one."
        )
    return names


def _holds_word(name: str, word: str) -> bool:
    return bool(re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", name))


def _split_references(runs: pd.DataFrame, names: pd.Series, column: str) -> list[str]:
    """A reference may be another condition of the same bait, or another bait in the same condition.

    One that is typed once holds for all conditions of its bait.
    """
    typed = runs["reference"].mask(runs["reference"] == "")
    of_bait = typed.groupby([runs["role"], runs["bait"]])
    cells = typed.fillna(of_bait.transform("first").where(of_bait.transform("nunique") == 1)).fillna("")
    keys = list(zip(runs["bait"].str.casefold(), runs[column].str.casefold(), strict=True))
    names_of: dict[str, dict[str, str]] = {}
    for (bait, value), name, role in zip(keys, names, runs["role"], strict=True):
        if role == "bait":
            names_of.setdefault(bait, {})[value] = name

    def reference(bait: str, value: str, cell: str) -> str:
        conditions, other = names_of.get(bait, {}), names_of.get(cell.casefold(), {})
        sole = next(iter(other.values())) if len(other) == 1 else cell
        return conditions.get(cell.casefold()) or other.get(value, sole)

    return [cell and reference(*key, cell) for key, cell in zip(keys, cells, strict=True)]


def _with_matched_controls(runs: pd.DataFrame, column: str, *, tell: bool) -> pd.DataFrame:
    """Controls that share a bait's value are its own. The other controls serve every bait."""
    is_control, values = runs["role"] == "control", runs[column]
    matched = (set(values[is_control]) & set(values[~is_control])) - {""}
    if not is_control.any():
        return runs
    if (runs["control_group"] != "").any():
        told = "The controls are those of each bait's control_group."
    elif not matched or values[is_control].nunique() == 1:
        told = f"Each is compared with all controls, since '{column}' does not tell them apart."
    else:
        runs, tell = runs.assign(control_group=values.where(values.isin(matched), "").str.replace(";", ",")), True
        sizes = runs.drop_duplicates("run").loc[is_control & values.isin(matched), column].value_counts(sort=False)
        told = f"Each bait is compared with the controls of its own '{column}': "
        told += ", ".join(f"{size} of {value}" for value, size in sizes.items()) + "."
        if len(shared := runs["run"][is_control & ~values.isin(matched)].unique()):
            told += f" {listed(shared)} serve every bait."
        if len(unmatched := runs["bait"][~is_control & ~values.isin(matched)].unique()):
            told += f" All controls serve {listed(unmatched)}, for want of their own."
        told += f" To pool the controls instead, leave their '{column}' empty."
    if tell:
        log.info(told)
    return runs
