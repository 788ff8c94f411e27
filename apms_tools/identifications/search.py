"""What one file of identifications says, whatever its format. Plain Python, so that a worker process starts fast."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Run(NamedTuple):
    spectra_file: str = ""
    origin_file: str = ""
    """The file of identifications from which the run was merged."""
    channel: str = ""
    """A label within a multiplexed spectrum file. Channels have the intensities, and the file has the spectra."""
    located: bool = True
    """False for the holder of the spectra of which a merged file has lost the run."""


class Hit(NamedTuple):
    """A peptide proposed for a spectrum. A number that the file lacks is NaN."""

    run: int
    spectrum: str
    peptide: str
    """Without modifications."""
    proteins: tuple[str, ...]
    score_type: str
    score: float
    """Larger is better."""
    q_value: float
    probability: float
    decoy: bool
    contaminant: bool
    passes: bool | None = None
    """The search's own threshold, if it applied one."""


class Protein(NamedTuple):
    accession: str
    description: str
    length: float
    decoy: bool
    contaminant: bool


class Quantity(NamedTuple):
    """A protein's score or intensity in a run."""

    run: int
    protein: str
    measure: str
    value: float


class Feature(NamedTuple):
    """A peptide ion, followed across runs."""

    spectra: list[tuple[int, str]]
    """The run and spectrum of each hit that identifies it."""
    intensities: list[tuple[int, float]]


class Summary(NamedTuple):
    """A protein group in a run, from a file that lists no spectra."""

    run: int
    proteins: tuple[str, ...]
    spectra: float


@dataclass
class Search:
    runs: list[Run] = field(default_factory=list)
    hits: list[Hit] = field(default_factory=list)
    proteins: list[Protein] = field(default_factory=list)
    quantities: list[Quantity] = field(default_factory=list)
    features: list[Feature] = field(default_factory=list)
    summaries: list[Summary] = field(default_factory=list)
    unknown_scores: set[str] = field(default_factory=set)
    """The score types of which neither name nor file says which way they run. Their scores are still as written."""

    def number_of(self, run: Run) -> int:
        """The run's place among ``runs``, to which it is added if it is new."""
        if run not in self.runs:
            self.runs.append(run)
        return self.runs.index(run)
