"""The columns ``known`` and ``known_evidence``, from files of which only the baits' records are held."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.annotation.coverage import tell_of_coverage
from apms_tools.annotation.known import evidence_text, records_of_pairs
from apms_tools.arrays import Bools
from apms_tools.errors import MissingParameterError, ParameterError
from apms_tools.formats.knowledge import string_db
from apms_tools.formats.knowledge.known_pairs import read_records
from apms_tools.messages import counted, listed, log
from apms_tools.study import Study
from apms_tools.study.interactions import holds_differences
from apms_tools.study.names import detected_labels, lookup_names_in, prey_labels, study_bait_labels, study_pairs


def known_columns(
    study: Study, scores: pd.DataFrame, paths: Sequence[Path], *, string_score: float, taxid: int | None
) -> pd.DataFrame:
    """Among differences, a partner of the reference's protein is known too."""
    baits = study_bait_labels(study)
    of_aliases = [path for path in paths if string_db.is_aliases(path)]
    if len(of_aliases) == len(paths):
        raise MissingParameterError(f"{paths[0]} only names STRING's proteins. Give its links as -known too.")
    aliases = string_db.read_aliases(of_aliases)
    files = [path for path in paths if path not in of_aliases]
    of_files = [_baits_records(study, read_records(path, aliases, string_score), path, taxid) for path in files]
    records = pd.concat(of_files, ignore_index=True)
    listed_names = set().union(*map(lookup_names_in, {*records["a"].unique(), *records["b"].unique()}))
    if unlisted := [bait for bait, label in baits.items() if listed_names.isdisjoint(lookup_names_in(label))]:
        log.warning(
            f"No partner is known for {listed(unlisted)}. If a bait is not called by its gene or accession, "
            "give one of these in the design's column 'bait_protein'."
        )
    of_rows = scores["bait"].map(baits).astype("str")
    if holds_differences(scores):
        of_rows += ";" + scores["reference"].map(baits).astype("str").fillna("")
    found = records_of_pairs(of_rows, prey_labels(scores), records)
    found = found[~scores["is_bait_protein"].to_numpy()[found["row"]]]
    methods, publications = (records[name].to_numpy(object)[found["record"]] for name in ("method", "publication"))
    evidence = np.full(len(scores), "", object)
    for row, places in found.groupby("row").indices.items():
        evidence[row] = evidence_text(methods[places], publications[places])  # type: ignore[call-overload]
    known = np.isin(np.arange(len(scores)), found["row"])
    _tell_of_recall(study, scores.assign(known=known), records)
    return pd.DataFrame({"known": known, "known_evidence": pd.array(evidence, dtype="str")}, scores.index)


class _Proteins:
    """Those of a file. Each comes in many records, and its names are looked at once."""

    def __init__(self, baits: pd.Series, preys: pd.Series) -> None:
        self._baits, self._preys = (lookup_names_in(";".join(labels)) for labels in (baits, preys))
        self._is_bait: dict[str, bool] = {}
        self.labels: dict[str, list[str]] = {}
        """Of each taxon."""
        self.shared: dict[str, set[str]] = {}
        """The study's names that each taxon has."""

    def are_baits(self, taxa: pd.Series, labels: pd.Series) -> Bools:
        codes, distinct = pd.factorize(taxa + "\t" + labels)
        keys = distinct.tolist()
        for key in [each for each in keys if each not in self._is_bait]:
            taxon, _, label = key.partition("\t")
            names = lookup_names_in(label)
            self._is_bait[key] = not names.isdisjoint(self._baits)
            self.labels.setdefault(taxon, []).append(label)
            self.shared.setdefault(taxon, set()).update(names & self._preys)
        are_baits: Bools = np.fromiter(map(self._is_bait.get, keys), bool, len(keys))[codes]
        return are_baits


def _baits_records(study: Study, pieces: Iterable[pd.DataFrame], path: Path, taxid: int | None) -> pd.DataFrame:
    preys = detected_labels(study)
    proteins = _Proteins(study_bait_labels(study), preys)
    kept = []
    for piece in pieces:
        is_bait = proteins.are_baits(
            pd.concat([piece["taxon_a"], piece["taxon_b"]]), pd.concat([piece["a"], piece["b"]])
        )
        kept.append(piece[is_bait.reshape(2, len(piece)).any(axis=0)])
    records, taxon = pd.concat(kept), _organism(proteins, path, taxid)
    tell_of_coverage(preys, [label for each in {"", taxon} for label in proteins.labels.get(each, [])], str(path))
    unstated = (records["taxon_a"] == "") & (records["taxon_b"] == "")
    return records[unstated | (records["taxon_a"] == taxon) | (records["taxon_b"] == taxon)]


def _organism(proteins: _Proteins, path: Path, taxid: int | None) -> str:
    """Of a file with several, the one that has most of the study's names: yeast and flies reuse human genes' names."""
    taxa = filter(None, proteins.shared)
    ranked = sorted(taxa, key=lambda taxon: (-len(proteins.shared[taxon]), -len(proteins.labels[taxon]), taxon))
    if taxid and ranked and str(taxid) not in ranked:
        raise ParameterError(f"{path} has no proteins of -taxid {taxid}. Its organisms are {listed(ranked, most=5)}.")
    if not taxid and len(ranked) > 1:
        log.info(
            f"{path} covers {len(ranked):,} organisms. Only the pairs of taxon {ranked[0]} count, which has most of "
            "the study's names. To choose another, set -taxid."
        )
    return str(taxid or next(iter(ranked), ""))


def _tell_of_recall(study: Study, scores: pd.DataFrame, records: pd.DataFrame) -> None:
    """A detected partner that the filter kept from the scores was not called either."""
    if holds_differences(scores):
        partners, state, outcome = scores[scores["known"]], "tested", "changed"
    else:
        pairs = study_pairs(study).query("not is_bait_protein")
        rows = records_of_pairs(pairs["bait"].map(study_bait_labels(study)), prey_labels(pairs), records)["row"]
        partners = pairs.iloc[rows.unique()][["bait", "prey"]].merge(scores, how="left")
        state, outcome = "detected", "called"
    lines = []
    for bait in scores["bait"].unique():
        own = partners[partners["bait"] == bait]
        calls = f", {own['significant'].eq(True).sum():,} {outcome}" if "significant" in own and len(own) else ""
        lines.append(f"  {bait}: {counted(len(own), 'known partner')} {state}{calls}")
    log.info("\n".join(["Known partners of each bait:", *lines]))
