"""Known partners: which preys lend each other support."""

from collections.abc import Sequence

import numpy as np

from apms_tools.messages import counted, log
from apms_tools.scoring.saint.prior import Links
from apms_tools.study import Study


def link_preys(study: Study, groups: Sequence[Sequence[str]], *, one_way: bool) -> Links:
    """Preys that share a group. ``one_way`` is SAINTexpress's rule: support comes only from later in the prey file."""
    from scipy import sparse

    position = {prey: index for index, prey in enumerate(study.preys["prey"].tolist())}
    members = [(position[prey], number) for number, group in enumerate(groups) for prey in group if prey in position]
    preys, numbers = np.array(members, np.int32).reshape(-1, 2).T
    membership = sparse.csr_array((np.ones(len(preys), bool), (preys, numbers)), (len(position), len(groups)))
    supported, supporter = (membership @ membership.T).nonzero()
    order = study.preys["listed_order"].to_numpy()
    linked = order[supporter] > order[supported] if one_way else supporter != supported
    if linked.any():
        log.info(f"The known groups hold {counted(len(np.unique(preys)), 'prey')} of the study.")
    else:
        log.warning("No known group holds two of the study's preys. Name them as in the study's 'prey' column.")
    return sparse.csr_array((np.ones(linked.sum(), bool), (supported[linked], supporter[linked])), (len(order),) * 2)


def supporters(links: Links, names: Sequence[str]) -> list[str]:
    """For each row, the names of its linked columns, each followed by a bar."""
    partners = np.split(links.indices, links.indptr[1:])[:-1]
    return ["".join(f"{names[each]}|" for each in sorted(row.tolist())) for row in partners]
