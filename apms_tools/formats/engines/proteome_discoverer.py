"""Proteome Discoverer's tables of proteins, peptide groups and PSMs, with plain or R-friendly headers.

Master           Accession  Description   # AAs          Abundance: F1: Sample
IsMasterProtein  Q00987     ... GN=MDM2   Number of AAs  Abundance F1 Sample
"""

from apms_tools.formats.quantities.engine import ROWS, Engine, Quantity
from apms_tools.formats.quantities.flags import DOUBTFUL, MEMBER, Flag


def _abundances(run: str, *, labelled: bool) -> list[Quantity]:
    headers = {"Abundance": "Abundance (?!ratio|count)"}
    headers |= {f"Abundances ({how})": rf"Abundances \(?{how}\)? " for how in ("Normalized", "Scaled")}
    headers["Abundances (Grouped)"] = r"Abundances \(?Grouped\)? (?!cv |count |standard )"
    return [Quantity(label, "intensity", f"{start}({run})", labelled=labelled) for label, start in headers.items()]


_ABUNDANCES = [
    # A channel follows its file's number, or stands alone. Further on, such a word is the user's.
    *_abundances(r"(?:F\d+ )?(?:1[123]\d[NCD]{0,2}|light|medium|heavy)(?:[\W_].*)?", labelled=True),
    *_abundances(r"[^\W_].*", labelled=False),
]
_PROTEINS = Engine(
    "Proteome Discoverer",
    signature=[
        "Accession",
        "Master|Sum PEP Score|# AAs|Number of AAs|X..AAs|calc. pI|Protein FDR Confidence: Combined",
    ],
    prey=["Accession"],
    quantities=[
        *_ABUNDANCES,
        Quantity("# PSMs", "count", r"(?:#|X|Number of) PSMs? (?:\(?by Search Engine\)? )?([A-Z]{1,2}\d+(?: .+)?)"),
        Quantity("Area", "intensity", "Area (.+)|(.+) Area"),
    ],
    flags=[
        Flag(DOUBTFUL, "proteinfdrconfidence(:?combined)?", "low"),
        Flag(MEMBER, "master", ".*candidate|.*rejected.*|none"),
    ],
)
_PEPTIDES = Engine(
    "Proteome Discoverer's peptide groups",
    signature=["Sequence|Annotated Sequence", "Master Protein Accessions|Protein Group Accessions"],
    prey=["Master Protein Accessions", "Protein Group Accessions"],
    quantities=_ABUNDANCES,
    flags=[Flag(DOUBTFUL, "confidence(level)?", "low"), Flag(DOUBTFUL, "psmambiguity", "rejected|unconsidered")],
    peptides=True,
)

ENGINES = (
    _PEPTIDES._replace(
        name="Proteome Discoverer's PSMs",
        quantities=[*_ABUNDANCES, Quantity("PSMs", "count", ROWS)],
        run=["Spectrum File", "File ID"],
    ),
    _PEPTIDES,
    _PROTEINS,
    _PROTEINS._replace(name="Proteome Discoverer, with other columns", quantities=()),
)
