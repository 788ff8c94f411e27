"""Programs whose tables need no more than a declaration."""

from apms_tools.formats.quantities.engine import OTHER_COLUMNS, ROWS, Engine, Quantity
from apms_tools.formats.quantities.flags import CONTAMINANT, DECOY, DOUBTFUL, MEMBER, Flag

ENGINES = (
    Engine(
        "Sage's lfq.tsv",
        signature=["peptide", "proteins", "spectral_angle"],
        prey=["proteins"],
        quantities=[Quantity("intensity", "intensity", OTHER_COLUMNS, after="spectral_angle")],
        flags=[Flag(DOUBTFUL, "qvalue", 0.01)],
        peptides=True,
    ),
    Engine(
        "Sage's results",
        signature=["peptide", "proteins", "spectrum_q"],
        prey=["proteins"],
        quantities=[Quantity("PSMs", "count", ROWS)],
        flags=[Flag(DECOY, "label", "-1"), Flag(DOUBTFUL, "spectrumq", 0.01)],
        run=["filename"],
        peptides=True,
    ),
    Engine(
        "MetaMorpheus",
        signature=["Protein Accession", "Protein Decoy/Contaminant/Target|Protein.Decoy.Contaminant.Target"],
        prey=["Protein Accession"],
        quantities=[
            Quantity("SpectralCount", "count", "SpectralCount_(.+)"),
            Quantity("Intensity", "intensity", "Intensity_(.+)"),
            Quantity("Number of PSMs", "count"),
        ],
        flags=[
            Flag(DECOY, "proteindecoy/?contaminant/?target", "e?d"),
            Flag(CONTAMINANT, "proteindecoy/?contaminant/?target", "c"),
            Flag(DOUBTFUL, "proteinqvalue", 0.01),
        ],
    ),
    Engine(
        "PEAKS",
        signature=["Protein Group", "Accession", "-10lgP|X.10lgP|Significance"],
        prey=["Accession"],
        quantities=[
            Quantity(
                "reporter intensity",
                "intensity",
                r"(?:Intensity )?((?!ratio).*(?:TMT|iTRAQ)\w*\W1\d\d[NC]?\)?)(?: Intensity)?",
                labelled=True,
            ),
            Quantity("#Spec", "count", "(?:#|X.)Spec (.+)"),
            Quantity("Area", "intensity", r"Area (.+)|(?!Avg|Group \d)(.+) Area"),
            Quantity("Intensity", "intensity", r"Intensity (.+)|(?!Avg|Group \d)(.+) Intensity"),
            Quantity("#Spec", "count"),
        ],
        flags=[Flag(MEMBER, "top", "false")],
        group=["Protein Group"],
        when=lambda start: not start.find("Peptide"),
    ),
    Engine(
        "PeptideShaker",
        signature=["Main Accession"],
        prey=["Main Accession"],
        quantities=[
            Quantity("#Validated PSMs", "count", "(?:#|X.)Validated PSMs"),
            Quantity("#PSMs", "count", "(?:#|X.)PSMs"),
        ],
        flags=[Flag(DOUBTFUL, "validation", "not validated")],
        spare_name="Protein Group",
    ),
    Engine(
        "Proline",
        signature=["protein_set_id", "accession"],
        prey=["accession"],
        quantities=[
            Quantity("abundance", "intensity", "abundance_(.+)"),
            Quantity("raw_abundance", "intensity", "raw_abundance_(.+)"),
            Quantity("psm_count", "count", "psm_count_(.+)"),
        ],
        flags=[Flag(DOUBTFUL, "isvalidated", "false")],
        when=lambda start: not start.find("sequence"),
    ),
    # The runs keep their ending, because the columns without it hold the summed intensities.
    Engine(
        "AlphaPept",
        signature=["column_1|Unnamed: 0|X"],
        quantities=[
            Quantity("LFQ", "intensity", "(.+_LFQ)"),
            Quantity("Intensity", "intensity", "(?!.*_LFQ$|column_1$|Unnamed|X$)(.+)"),
        ],
        when=lambda start: sum(name.endswith("_LFQ") for name in start.cells.columns) * 2 + 1 == start.cells.shape[1],
    ),
)
