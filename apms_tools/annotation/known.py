"""Which of a database's records speak of a bait and a prey, and what they say."""

from collections import Counter
from collections.abc import Iterable

import pandas as pd

from apms_tools.study.names import lookup_names

_MOST_PUBLICATIONS = 5


def records_of_pairs(baits: pd.Series, preys: pd.Series, records: pd.DataFrame) -> pd.DataFrame:
    """``row`` and ``record``, wherever a record lists a name of the row's bait with a name of its prey.

    The first two columns of ``records`` hold the partners' labels, in either order.
    """
    of_row, labels = pd.factorize(baits)
    bait_names = lookup_names(labels).rename(columns={"row": "bait"})
    first, second = (lookup_names(records.iloc[:, side]).rename(columns={"row": "record"}) for side in (0, 1))
    partners = pd.concat(
        one.merge(bait_names)[["record", "bait"]].drop_duplicates().merge(other)
        for one, other in ((first, second), (second, first))
    )
    prey_names = lookup_names(preys)
    return prey_names.assign(bait=of_row[prey_names["row"]]).merge(partners)[["row", "record"]].drop_duplicates()


def evidence_text(methods: Iterable[str], publications: Iterable[str]) -> str:
    """``Affinity Capture-MS, Two-hybrid; PMID:9006895, PMID:10727406``, with the commonest method first."""
    times = Counter(filter(None, methods))
    cited = sorted({_cited(each) for each in publications if each}, key=lambda each: (len(each), each))
    more = f" and {len(cited) - _MOST_PUBLICATIONS:,} more" * (len(cited) > _MOST_PUBLICATIONS)
    parts = (
        ", ".join(sorted(times, key=lambda each: (-times[each], each))),
        ", ".join(cited[:_MOST_PUBLICATIONS]) + more,
    )
    return "; ".join(filter(None, parts))


def _cited(publication: str) -> str:
    number = publication.upper().removeprefix("PUBMED:")
    return f"PMID:{number}" if number.isdigit() else publication
