"""The preys that a user names with ``-proteins``."""

import re
from collections.abc import Sequence

import numpy as np

from apms_tools.arrays import Ints
from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import listed, log, suggestion
from apms_tools.study.study import Study, names_in


def preys_called(study: Study, names: Sequence[str]) -> Ints:
    wanted = {name: names_in(name) for word in names for name in re.split(r"[,;\s]+", word) if name}
    known = [names_in(f"{prey};{gene}") for prey, gene in zip(study.preys["prey"], study.preys["gene"], strict=True)]
    every, sought = set[str]().union(*known), set[str]().union(*wanted.values())
    unknown = [name for name, spellings in wanted.items() if every.isdisjoint(spellings)]
    fault = f"-proteins: no prey has the name {listed(unknown)}.{suggestion(unknown[0], every) if unknown else ''}"
    if len(unknown) == len(wanted):
        raise IncompatibleDataError(f"{fault} Give genes or accessions as the data has them.")
    if unknown:
        log.warning(f"{fault} The runs are scaled to the others.")
    return np.flatnonzero([not sought.isdisjoint(each) for each in known])
