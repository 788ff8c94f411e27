"""What the names of scores and accessions mean. Numbers such as MS:1002054 are terms of the PSI-MS vocabulary."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

_Q_VALUE = re.compile(r"(?i)(?<![a-z])(pep)?q[-_ ]?val|(^|\s)fdr(_score)?$|MS:(1001491|1002054|1002354)")
_ERROR_PROBABILITY = re.compile(r"(?i)posterior.?error|(^|percolator.)pep(_score)?$|MS:1001493")
_PROBABILITY = re.compile(r"(?i)(posterior|prophet|psm-level|peptide).probability")
_OTHER_ERROR = re.compile(r"(?i)(?<![a-z])(spec)?[ep][-_ ]?value|expect|fdr|omssa")

_DECOY = re.compile(r"(?i:^(decoy[_-]|reversed?[_-]|xxx_|#+(rev|rnd|decoy))|[_-](decoy|reversed?)$)|^(rev_|REV__)")
_CONTAMINANT = re.compile(r"(?i)(^|\|)(con__|cont_|contam_|contaminant_|crap-)")
# Marks that a name such as HIV_rev or Con_A has too. REV_HV1H2 is a real protein, and a bait of published studies.
_SHORT_DECOY = re.compile(r"^(?i:dec_)|^REV_(?![A-Z0-9]{3,5}$)|_rev$")
_SHORT_CONTAMINANT = re.compile(r"(?i)^con_(?![a-z0-9]{3,5}$)")
_ACCESSION = re.compile(r"\||\d{5}|[A-Z]\d[A-Z\d]{3}\d")
_GENE = re.compile(r"\b(?:GN|Gene_Symbol)=([^\s;]+)")
_SMALLEST = 1e-300


class Confidence(NamedTuple):
    """Which of a hit's scores say how sure it is."""

    q_value: str | None
    probability: str | None
    is_error: bool
    """The probability is that of being wrong."""

    @classmethod
    def among(cls, names: Iterable[str]) -> "Confidence":
        """The first that fits; but a spectrum's q-value comes before its peptide's."""
        names = [name for name in names if "protein" not in name.lower()]
        q_values = sorted(filter(_Q_VALUE.search, names), key=lambda name: "pep" in name.lower())
        chances = [name for name in names if _ERROR_PROBABILITY.search(name) or _PROBABILITY.search(name)]
        is_error = bool(chances and _ERROR_PROBABILITY.search(chances[0]))
        return cls(next(iter(q_values), None), next(iter(chances), None), is_error)

    def of_being_right(self, value: float) -> float:
        if not 0 <= value <= 1:
            return math.nan
        return 1 - value if self.is_error else value


def lower_is_better(score_type: str) -> bool:
    """For mzTab, which does not say."""
    return any(pattern.search(score_type) for pattern in (_Q_VALUE, _ERROR_PROBABILITY, _OTHER_ERROR))


def turned(score: float) -> float:
    """A score of which less is better, such as an E-value, as -log10(score). Below 0 the order is kept."""
    return 0.0 - math.log10(max(score, _SMALLEST)) - min(score, 0)


def named_decoy(name: str, may_be_gene: bool = False) -> bool:
    """Where the name may be a gene's, as in a table, a short mark counts only beside an accession."""
    return bool(_DECOY.search(name) or (_SHORT_DECOY.search(name) and (not may_be_gene or _ACCESSION.search(name))))


def named_contaminant(name: str, may_be_gene: bool = False) -> bool:
    short = _SHORT_CONTAMINANT.match(name) and (not may_be_gene or _ACCESSION.search(name))
    return bool(short or _CONTAMINANT.search(name))


def gene_in(description: str) -> str:
    found = _GENE.search(description)
    return found[1] if found else ""
