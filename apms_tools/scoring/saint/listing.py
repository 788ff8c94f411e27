"""What SAINTexpress's list.txt shows of a fit."""

from collections.abc import Iterator

import numpy as np

from apms_tools.formats.exports.saint_list import BaitRows
from apms_tools.scoring.saint.fitting import Fit, blanked
from apms_tools.scoring.saint.prior import replay
from apms_tools.scoring.saint.topology import supporters
from apms_tools.study.names import labels


def list_rows(fitted: Fit, *, runs_as_given: bool, preys_as_given: bool) -> Iterator[BaitRows]:
    """Baits come in the order of their runs, and a bait's preys in that of the run that first shows them.

    Runs, and the preys of one run, go by name, or as the design and the prey file give them.
    """
    study, results = fitted.study, fitted.results
    starts = np.cumsum([0] + [bait.scored.sum() for bait in fitted.baits])
    names, genes = study.preys["prey"].to_numpy(), labels(study.preys).to_numpy()
    run_order = study.runs["input_order"].to_numpy() if runs_as_given else np.arange(len(study.runs))
    prey_order = study.preys["listed_order"].to_numpy() if preys_as_given else np.arange(len(names))
    for number in sorted(range(len(study.baits)), key=lambda number: run_order[study.bait_runs(number)].min()):
        bait = fitted.baits[number]
        runs, controls = (
            each[np.argsort(run_order[each])] for each in (study.bait_runs(number), study.control_runs(number))
        )
        listed = np.argsort(prey_order[bait.preys])
        order = listed[bait.scored[listed]]
        order = order[np.argsort((study.matrix(bait.preys[order], runs) > 0).argmax(axis=1), kind="stable")]
        places = starts[number] + np.cumsum(bait.scored)[order] - 1
        preys, boosted_by = bait.preys[order], [""] * len(order)
        if fitted.links is not None:
            share, _ = replay(bait.evidence, fitted.links[bait.preys][:, bait.preys], fitted.steps)
            called = bait.preys[listed[share[listed] > 0]]
            boosted_by = supporters(fitted.links[preys][:, called], names[called].tolist())
        yield BaitRows(
            study.baits[number],
            names[preys].tolist(),
            genes[preys].tolist(),
            bait.model.scaled(blanked(study.matrix(preys, runs, study.quantity), preys, bait.own)),
            bait.model.scaled(study.matrix(preys, controls, study.quantity)),
            bait.evidence.quantity.sum(axis=1)[order],
            {name: values[places] for name, values in results.items()},
            boosted_by,
        )
