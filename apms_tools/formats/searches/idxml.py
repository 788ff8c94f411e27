"""idXML, and with it pyOpenMS's objects for identifications, into which the other XML formats load too.

A merged file tells its runs apart by a ``ProteinIdentification`` each, or by an index into the files of a single one.
"""

import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from apms_tools.errors import CorruptInputError
from apms_tools.formats.searches import openms
from apms_tools.identifications.search import Hit, Protein, Quantity, Run, Search, Summary
from apms_tools.identifications.vocabulary import Confidence, turned

LOST = Run(located=False)


def read_idxml(path: Path) -> Search:
    searches, identifications = openms.load(path, "idXML")
    return merged_search(path, searches, identifications)


def merged_search(path: Path, searches: list[Any], identifications: Iterable[Any], *, by_rank: bool = False) -> Search:
    search = Search()
    runs_of = {each.getIdentifier(): _add_runs(search, each) for each in searches}
    reader = HitReader(search, by_rank=by_rank)
    for identification in identifications:
        runs = runs_of[identification.getIdentifier()]
        run = runs[0] if len(runs) == 1 else _merged_run(path, search, runs, identification)
        reader.add_best(identification, run)
    search.proteins = list(proteins_of(searches))
    search.runs = search.runs or [Run()]
    if not search.hits:  # a list of proteins, whose scores no spectrum vouches for
        search.summaries = [Summary(each.run, (each.protein,), 0) for each in search.quantities]
    return search


def proteins_of(searches: Iterable[Any]) -> Iterator[Protein]:
    for each in searches:
        for hit in each.getHits():
            yield Protein(
                hit.getAccession(),
                hit.getDescription(),
                len(hit.getSequence()) or math.nan,
                hit.getMetaValue("target_decoy") == "decoy" or _is_set(hit.getMetaValue("isDecoy")),
                _is_set(hit.getMetaValue("is_contaminant")),
            )


class HitReader:
    """Adds the best hit of each ``PeptideIdentification``. Each set of parameters is searched for q-values once."""

    def __init__(self, search: Search, *, by_rank: bool = False) -> None:
        self._hits, self._runs, self._by_rank = search.hits, search.runs, by_rank
        self._layouts: dict[tuple[str, ...], tuple[str, Confidence, bool]] = {}

    def add_best(self, identification: Any, run: int) -> None:
        hits = identification.getHits()
        if not hits:
            return
        higher, best = identification.isHigherScoreBetter(), hits[0]
        if len(hits) > 1:
            best = min(hits, key=lambda hit: hit.getRank() if self._by_rank else hit.getScore() * (1 - 2 * higher))
        names = identification.getScoreType(), *best.getKeys()
        if not (layout := self._layouts.get(names)):
            layout = self._layouts[names] = names[0], Confidence.among(names), "is_contaminant" in names
        score_type, confidence, has_flags = layout
        # pyOpenMS gives 0, and no type, for a score of pepXML or mzIdentML that it does not know.
        score = best.getScore() if score_type or not self._by_rank else math.nan
        q_value = probability = math.nan
        if name := confidence.q_value:
            q_value = score if name == score_type else _number(best.getMetaValue(name))
        if name := confidence.probability:
            probability = confidence.of_being_right(score if name == score_type else _number(best.getMetaValue(name)))
        # Where runs are mixed up, two spectra may have one scan number.
        spectrum = identification.getSpectrumReference() if self._runs[run].located else ""
        hit = Hit(
            run,
            spectrum or f"#{len(self._hits)}",
            best.getSequence().toUnmodifiedString(),
            tuple(best.extractProteinAccessionsSet()),
            score_type,
            score if higher else turned(score),
            q_value,
            probability,
            best.getMetaValue("target_decoy") == "decoy",
            has_flags and _is_set(best.getMetaValue("is_contaminant")),
        )
        self._hits.append(hit)


def _add_runs(search: Search, protein_search: Any) -> list[int]:
    """The runs of a ``ProteinIdentification``. Its proteins' values belong to a run only if it has just one."""
    files = [name.strip() for name in protein_search.getPrimaryMSRunPath() if name.strip() not in ("", "UNKNOWN")]
    if len(set(files)) > 1:
        return [search.number_of(Run(name)) for name in files]
    run = Run("".join(files[:1]), str(protein_search.getMetaValue("file_origin") or "").strip())
    # Several search engines may have been given the same spectra. Runs without any name are taken to differ.
    same = [number for number, known in enumerate(search.runs) if files and known.spectra_file == run.spectra_file]
    if not same:
        search.runs.append(run)
    number = same[0] if same else len(search.runs) - 1
    hits = protein_search.getHits()
    if any(hit.getScore() for hit in hits):
        higher = protein_search.isHigherScoreBetter()
        scores = (hit.getScore() if higher else turned(hit.getScore()) for hit in hits)
        search.quantities += [
            Quantity(number, hit.getAccession(), "score", score) for hit, score in zip(hits, scores, strict=True)
        ]
    search.quantities += [
        Quantity(number, hit.getAccession(), "intensity", _number(hit.getMetaValue("intensity")))
        for hit in hits
        if hit.metaValueExists("intensity")
    ]
    return [number]


def _merged_run(path: Path, search: Search, runs: list[int], identification: Any) -> int:
    index = identification.getMetaValue("id_merge_index")
    if index is None:
        origin = identification.getMetaValue("file_origin")
        return search.number_of(Run(origin_file=str(origin).strip()) if origin else LOST)
    if _number(index) not in range(len(runs)):
        raise CorruptInputError(f"{path} has the id_merge_index {index}, but {len(runs)} runs. Merge the files again.")
    return runs[int(_number(index))]


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan


def _is_set(flag: object) -> bool:
    return flag in (1, "1", "true")
