"""The whole picture: the bait-by-prey dot plot, and the network."""

import networkx as nx  # type: ignore[import-untyped]
import numpy as np
import pandas as pd
from scipy.cluster import hierarchy

from apms_tools.arrays import Floats, Ints, ratio
from apms_tools.formats.exports.graphml import network
from apms_tools.report.payload import Data, rounded
from apms_tools.report.results import Result
from apms_tools.study.names import labels

_MOST_BAITS = 40
_MOST_PREYS = 70
_MOST_EDGES = 400
_BEST_WITHOUT_CALLS = 10


def overview(main: Result) -> Data | None:
    """None with a single bait, or with nothing to draw."""
    pairs = main.scores[main.candidates].assign(rank=lambda table: table.groupby("bait").cumcount())
    if not main.has_calls:
        pairs = pairs[pairs["rank"] < _BEST_WITHOUT_CALLS]
    if len(main.study.baits) < 2 or pairs.empty:
        return None
    sizes = pairs.groupby("bait").size().sort_values(ascending=False, kind="stable")
    # Every bait's best comes before any bait's second best.
    shown = pairs[pairs["bait"].isin(sizes.index[:_MOST_BAITS])].sort_values("rank", kind="stable")
    preys = shown["prey"].drop_duplicates().head(_MOST_PREYS)
    return {
        "dots": _dots(main, shown["bait"].drop_duplicates(), preys),
        "network": _network(main, shown.head(_MOST_EDGES)),
        "baits": (shown["bait"].nunique(), len(sizes)),
        "preys": (len(preys), pairs["prey"].nunique()),
        "edges": (min(len(shown), _MOST_EDGES), len(pairs)),
    }


def _dots(main: Result, bait_names: pd.Series, prey_names: pd.Series) -> Data:
    """As in ProHits-viz, a prey that is called with one bait shows its abundance with all."""
    study = main.study
    baits = pd.Index(study.baits).get_indexer(pd.Index(bait_names))
    preys = pd.Index(study.preys["prey"]).get_indexer(pd.Index(prey_names))
    means = np.array(
        [study.matrix(preys, study.bait_runs(bait), study.quantity).mean(axis=1) for bait in baits.tolist()]
    )
    called = np.isin(study.pair_keys(baits[:, None], preys[None, :]), main.keys[main.significant])
    relative = ratio(means, means.max(axis=0))
    down, across = _clustered(np.sqrt(relative)), _clustered(np.sqrt(relative).T)
    cells = np.ix_(down, across)
    return {
        "baits": bait_names.iloc[down].tolist(),
        "preys": labels(study.preys.iloc[preys[across]]).tolist(),
        "means": rounded(means[cells], 3),
        "relative": rounded(relative[cells].round(3)),
        "called": called[cells].astype(int).tolist(),
    }


def _clustered(profiles: Floats) -> Ints:
    """An order of the rows in which those of like shape are neighbours."""
    if len(profiles) < 3:
        return np.arange(len(profiles))
    shapes = ratio(profiles, np.linalg.norm(profiles, axis=1, keepdims=True))
    return hierarchy.leaves_list(hierarchy.linkage(shapes, "average", optimal_ordering=True))


def _network(main: Result, pairs: pd.DataFrame) -> Data:
    graph = network(main.study, pairs[["bait", "prey", "gene", "is_bait_protein"]]).to_undirected()
    graph.remove_nodes_from(list(nx.isolates(graph)))
    graph = nx.convert_node_labels_to_integers(graph)
    x, y = _layout(graph).round(2).T
    return {
        "names": [name for _, name in graph.nodes(data="name")],
        "isBait": [role == "bait" for _, role in graph.nodes(data="role")],
        "x": rounded(x),
        "y": rounded(y),
        "edges": list(graph.edges),
    }


def _layout(graph: nx.Graph) -> Floats:
    """Each connected part is laid out alone, in a box that grows with it; the boxes fill rows, largest first."""
    parts = sorted(map(sorted, nx.connected_components(graph)), key=lambda nodes: (-len(nodes), nodes))
    sides = np.sqrt([len(nodes) for nodes in parts]) + 1
    width = max(sides[0], 1.4 * np.sqrt((sides**2).sum()))
    places, left, top, height = np.zeros((len(graph), 2)), 0.0, 0.0, sides[0]
    for nodes, side in zip(parts, sides, strict=True):
        if left + side > width:
            left, top, height = 0.0, top - height, side
        part = nx.Graph()
        part.add_nodes_from(nodes)
        part.add_edges_from(graph.edges(nodes))
        spots = np.array(list(nx.kamada_kawai_layout(part, scale=(side - 1) / 2).values()))
        # The page is wider than high, so the longer side goes across.
        places[nodes] = spots[:, np.argsort(-np.ptp(spots, axis=0))] + (left + side / 2, top - height / 2)
        left += side
    return places
