"""What was found: each bait's pairs with their values in every run, as many as the page can hold."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats, Ints, positions_in
from apms_tools.messages import counted
from apms_tools.report.payload import Data, rounded
from apms_tools.report.results import Result
from apms_tools.study import Study
from apms_tools.study.names import labels

_MOST_CELLS = 1_300_000
_MOST_CONTROL_VALUES = 250_000
_MOST_LETTERS = 60
"""These keep the page under 25 MB: a cell takes up to 11 bytes, a control's value 17, and plotly 5 MB."""
_MOST_PAIRS_OF_A_BAIT = 5000
"""More points than this make the volcano plot slow."""
_NAMED_IN_SUMMARY = 10


def found(results: Sequence[Result]) -> Data:
    main, study = results[0], results[0].study
    baits, preys = main.pairs
    rows = _shown_rows(main, cells_per_pair=6 + 2 * len(results))
    used = np.unique(preys[rows])
    other_rows = [_rows_in(other, main.keys) for other in results[1:]]
    starts = np.searchsorted(baits[rows], np.arange(len(study.baits) + 1))
    evidence = next((name for name in ("adjusted", "fdr", "p_value") if name in main.scores), None)

    def of_bait(bait: int) -> Data:
        shown = rows[starts[bait] : starts[bait + 1]]
        scores, runs = main.scores.iloc[shown], study.bait_runs(bait)
        return {
            "runs": runs.tolist(),
            "controlSet": int(study.control_sets[0][bait]),
            "prey": np.searchsorted(used, preys[shown]).tolist(),
            "own": np.flatnonzero(main.own[shown]).tolist(),
            "significant": main.significant[shown].astype(int).tolist(),
            "change": rounded(scores["log2_fold_change"].round(2)),
            "score": rounded(scores["score"]),
            "evidence": rounded(scores[evidence], 3) if evidence else [],
            "values": rounded(study.matrix(preys[shown], runs).T),
            "others": [_calls(other, place[shown]) for other, place in zip(results[1:], other_rows, strict=True)],
        }

    controls = _controls(study, used)
    scored = np.bincount(baits, minlength=len(study.baits))
    names = study.preys.iloc[used]
    return {
        "baits": [
            {"name": name, "scored": int(scored[bait]), "interactors": int(main.interactors_per_bait[bait])}
            | of_bait(bait)
            for bait, name in enumerate(study.baits)
        ],
        "accessions": _shortened(names["prey"]),
        "genes": _shortened(names["gene"]),
        "controls": controls,
        "controlSets": [[run for run in runs.tolist() if run in controls] for runs in study.control_sets[1]],
        "evidence": {"adjusted": main.rate, "fdr": "FDR", "p_value": "p-value", None: None}[evidence],
        "alpha": main.alpha if evidence == "adjusted" else None,
        "hasCalls": main.has_calls,
        "others": [other.title for other in results[1:]],
        "leftOut": _left_out(main, rows, int(study.is_control.sum()) - len(controls)),
    }


def best_preys(main: Result) -> list[list[str]]:
    """Each bait's first few interactors; without calls, its best-scoring preys."""
    best = main.scores[main.candidates].groupby("bait").head(_NAMED_IN_SUMMARY)
    by_bait = labels(best).groupby(best["bait"]).agg(list)
    return [by_bait.get(bait, []) for bait in main.study.baits]


def _shown_rows(main: Result, cells_per_pair: int) -> Ints:
    """Significant pairs come first, and of those and the rest, every bait's best before any bait's next best."""
    baits = main.pairs[0]
    wanted = main.significant | main.own
    by_bait = np.lexsort((~wanted, baits))
    rank = np.empty(len(baits), int)
    rank[by_bait] = np.arange(len(baits)) - np.searchsorted(baits, baits)
    order = np.lexsort((rank, ~wanted))
    order = order[rank[order] < _MOST_PAIRS_OF_A_BAIT]
    cells = np.cumsum(cells_per_pair + main.study.replicates[baits[order]])
    return np.sort(order[cells <= _MOST_CELLS])


def _rows_in(result: Result, keys: Ints) -> Ints:
    """Where these pairs stand in the result's table, or -1."""
    order = np.argsort(result.keys)
    return np.append(order, -1)[positions_in(result.keys[order], keys)]


def _calls(other: Result, rows: Ints) -> Data:
    scores: Floats = np.append(other.scores["score"].to_numpy(dtype=np.float64), np.nan)
    return {"score": rounded(scores[rows]), "significant": np.append(other.significant, 0)[rows].tolist()}


def _controls(study: Study, preys: Ints) -> dict[int, Data]:
    """Each control's detections of these preys, stored once for all the baits that it serves."""
    controls, room = {}, _MOST_CONTROL_VALUES
    for run in np.flatnonzero(study.is_control).tolist():
        values = study.matrix(preys, np.array([run]))[:, 0]
        seen = np.flatnonzero(values)
        if (room := room - len(seen)) < 0:
            break
        controls[run] = {"prey": seen.tolist(), "values": rounded(values[seen])}
    return controls


def _shortened(names: pd.Series) -> list[str]:
    """A protein group can have hundreds of members."""
    return [name if len(name) <= _MOST_LETTERS else name[: _MOST_LETTERS - 1] + "\u2026" for name in names]


def _left_out(main: Result, rows: Ints, controls: int) -> str:
    parts = []
    if pairs := len(main.scores) - len(rows):
        significant = int(main.significant.sum() - main.significant[rows].sum())
        parts.append(
            f"the weakest {pairs:,} of {len(main.scores):,} pairs ({significant or 'none'} of them significant)"
        )
    if controls:
        parts.append(f"the columns of {counted(controls, 'control run')}")
    if not parts:
        return ""
    return f"To stay small and quick, this page leaves out {' and '.join(parts)}. APMSExport writes everything."
