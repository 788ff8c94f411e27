"""The whole picture: the heatmap over all runs, the bait-by-prey dot plot, and the network."""

import math

import numpy as np
import pandas as pd
from scipy.cluster import hierarchy

from apms_tools.arrays import Floats, Ints, ratio
from apms_tools.report.network import network
from apms_tools.report.payload import Data, rounded
from apms_tools.report.results import Result
from apms_tools.study import Study
from apms_tools.study.interactions import locate

_MOST_BAITS = 40
_MOST_NAMED_PREYS = 70
_MOST_HEATMAP_PREYS = 1000
_MOST_HEATMAP_CELLS = 100_000
_MOST_HEATMAP_RUNS = 300
_HIGHEST_FLOOR = -3
"""A narrower scale of colours would make noise look like a pattern."""
_BEST_WITHOUT_CALLS = 10


def overview(result: Result, order: Ints) -> Data | None:
    """None with nothing to draw. The dot plot and the network need the interactors of several baits."""
    pairs = result.scores[result.candidates].assign(rank=lambda table: table.groupby("bait").cumcount())
    if not result.has_calls:
        pairs = pairs[pairs["rank"] < _BEST_WITHOUT_CALLS]
    if pairs.empty:
        return None
    # Every bait's best comes before any bait's second best.
    study, pairs = result.study, pairs.sort_values("rank", kind="stable")
    sizes = pairs.groupby("bait").size().sort_values(ascending=False, kind="stable")
    figures: Data = {"heatmaps": _heatmaps(study, pairs, sizes.index), "preys": pairs["prey"].nunique()}
    if len(study.baits) < 2 or result.is_comparison:
        return figures
    shown = sizes.index[:_MOST_BAITS]
    baits = order[pd.Index(study.baits)[order].isin(shown)]
    return figures | {
        "dots": _dots(result, baits, _preys(study, pairs[pairs["bait"].isin(shown)])[:_MOST_NAMED_PREYS]),
        "network": network(study, pairs, shown),
        "baits": (len(shown), len(sizes)),
    }


def _preys(study: Study, pairs: pd.DataFrame) -> Ints:
    return locate(study, pairs.drop_duplicates("prey"))[1]


def _heatmaps(study: Study, pairs: pd.DataFrame, richest_baits: pd.Index) -> list[Data]:
    """The strongest preys, few enough to be named; and if there are more, as many as fit."""
    rank = richest_baits.get_indexer(pd.Index(study.runs["bait"]))
    priority = np.where(study.is_control, -1, np.where(rank < 0, len(study.baits) + study.bait_of_run, rank))
    priority[study.is_control & (np.cumsum(study.is_control) > _MOST_HEATMAP_RUNS // 5)] = 2 * len(study.baits)
    runs = np.sort(np.argsort(priority, kind="stable")[:_MOST_HEATMAP_RUNS])
    preys = _preys(study, pairs[pairs["bait"].isin(study.runs["bait"].iloc[runs])])
    most = min(_MOST_HEATMAP_PREYS, _MOST_HEATMAP_CELLS // len(runs))
    total = pairs["prey"].nunique()
    return [
        _heatmap(study, preys[:size], runs)
        | {"label": f"The strongest {size:,} of {total:,}" if size < total else f"All {total:,}"}
        for size in sorted({min(len(preys), limit) for limit in (_MOST_NAMED_PREYS, most)})
    ]


def _heatmap(study: Study, preys: Ints, runs: Ints) -> Data:
    """``levels`` are log2 of a value over the prey's highest, and None where it was not detected."""
    values = study.matrix(preys, runs, study.quantity)
    levels = np.log2(np.where(values > 0, ratio(values, values.max(axis=1, keepdims=True)), np.nan))
    floor = min(_HIGHEST_FLOOR, math.floor(np.quantile(np.append(levels[values > 0], 0), 0.05)))
    above_floor = np.nan_to_num(np.maximum(levels, floor) - floor + 1)
    (down, row_tree), (across, column_tree) = _clustered(above_floor), _clustered(above_floor.T)
    return {
        "preys": preys[down].tolist(),
        "runs": runs[across].tolist(),
        "levels": rounded(levels[np.ix_(down, across)].round(1)),
        "floor": floor,
        "rowTree": row_tree,
        "columnTree": column_tree,
    }


def _dots(main: Result, baits: Ints, preys: Ints) -> Data:
    """As in ProHits-viz, a prey that is called with one bait shows its abundance with all."""
    study = main.study
    means = np.array(
        [study.matrix(preys, study.bait_runs(bait), study.quantity).mean(axis=1) for bait in baits.tolist()]
    )
    called = np.isin(study.pair_keys(baits[:, None], preys[None, :]), main.keys[main.significant])
    relative = ratio(means, means.max(axis=0))
    of_one_protein = study.runs["bait_protein"][~study.is_control].nunique() == 1
    down = np.arange(len(baits)) if of_one_protein else _clustered(np.sqrt(relative))[0]
    across = _clustered(np.sqrt(relative).T)[0]
    cells = np.ix_(down, across)
    return {
        "baits": baits[down].tolist(),
        "preys": preys[across].tolist(),
        "means": rounded(means[cells], 3),
        "relative": rounded(relative[cells].round(3)),
        "called": called[cells].astype(int).tolist(),
    }


def _clustered(profiles: Floats) -> tuple[Ints, Data]:
    """An order of the rows in which those of like shape are neighbours; and the tree, as one line with gaps."""
    if len(profiles) < 3:
        return np.arange(len(profiles)), {"along": [], "height": []}
    shapes = ratio(profiles, np.linalg.norm(profiles, axis=1, keepdims=True))
    links = hierarchy.linkage(shapes.round(9), "average", optimal_ordering=True)
    order = hierarchy.leaves_list(links)
    places, heights = np.argsort(order).tolist(), [0.0] * len(order)
    along, height = [], []
    for one, other, distance, _ in links.tolist():
        ends = int(one), int(other)
        along += [places[ends[0]]] * 2 + [places[ends[1]]] * 2 + [np.nan]
        height += [heights[ends[0]], distance, distance, heights[ends[1]], np.nan]
        places.append((places[ends[0]] + places[ends[1]]) / 2)
        heights.append(distance)
    return order, {"along": rounded(np.round(along, 1), 5), "height": rounded(np.round(height, 3))}
