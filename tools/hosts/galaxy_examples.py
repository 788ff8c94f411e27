"""The tests of the Galaxy wrappers, on the files in tools/galaxy/test-data.

All of these are simulated or made up. The values expected are those of apmsWAPP 1.0 and SAINTexpress 3.6.3 in
test_data/reference, or are worked out in the comments.
"""

import re

from apms_tools.hosts.galaxy.wrapper import Example


def _row(*cells: str) -> str:
    """A pattern for cells in this order on one line. A cell that ends in ``...`` has further digits."""
    patterns = (re.escape(cell.removesuffix("...")) + r"\d*" * cell.endswith("...") for cell in cells)
    return r"(?m)(^|\t)" + r"\t(.*\t)?".join(patterns) + r"(\t|$)"


def _saint_files(prefix: str) -> dict[str, object]:
    return {"in": [f"{prefix}_inter.txt"], "design": f"{prefix}_bait.txt", "preys": f"{prefix}_prey.txt"}


_FILES = ["ip1.idXML", "ip2.idXML", "ctrl1.idXML", "ctrl2.idXML"]
"""Their spectra, but for two decoys and a KERATIN below them in each:

          ip1  ip2  ctrl1  ctrl2
BAIT1       6    4
PARTNER     1    4                 three peptides of its own, one of them in ip1
shared      3    2                 PARTNER's in the study, but PARALOG's in ip1 alone
PARALOG     2           1          two peptides of its own, both in ip1
KERATIN     2    3      3      4
"""
SCORE_ROWS = [_row("BAIT1", "PARTNER", "false", "5", "0"), _row("BAIT1", "KERATIN", "2.5", "3.5")]

# For the workflow's test: that of a wrapper cannot give a collection in place of several datasets.
ODD_ELEMENTS = dict(zip(("-force", "5 \u00b5g; it's $HOME", "../../ctrl", ".."), _FILES, strict=True))
ODD_STUDY_ROWS = [
    _row("-force", "PARTNER", "count", "4"),
    _row("5 \u00b5g; it's $HOME", "PARTNER", "count", "6"),
    _row(".._.._ctrl", "control", "KERATIN", "count", "3"),
    _row("_", "control", "KERATIN", "count", "4"),
]

_SEARCHES = {"in": _FILES, "design": "design.tsv"}
_ODD_COLUMNS = ['-ip "1" <\u00b5g>', "it's $HOME & more"]
_MATRIX = {"in": ["matrix.tsv"], "design": "matrix_design.tsv"}
_APMSWAPP = _saint_files("apmswapp")

_MUTANT = {"in": ["mutant.tsv"], "design": "mutant_design.tsv", "measure": "intensity", "reference": "wild"}
# The mutant has a quarter of the bait and of each partner, but 1/32 of WEAKER: log2(4/32) = -3.
_DIFFERENCE_ROWS = [_row("mutant", "wild", "WEAKER", "weaker", "partners", "-2"), _row("LOST", "lost", "mutant", "400")]
_FOR_PRINT = {"out_pdf": ["%PDF"], "out_figures": [r"\.svg"]}

EXAMPLES = {
    "APMSAnnotate": [
        # B is in three of four controls. The three calls are the set: 1 of the 10 ways to draw three preys of five.
        Example(
            _MATRIX
            | {"in_scores": "called.tsv", "known": ["known.tsv"]}
            | {"sets": ["complexes.gmt"], "contaminants": "contaminants.tsv"},
            {
                "out": [_row("X", "A", "true", "true"), _row("X", "C", "true", "false"), _row("X", "B", "0.75")],
                "out_sets": [_row("X", "Made-up complex", "3", "3", "1.6666...") + r"0\.(1|0999)"],
            },
        )
    ],
    "APMSEvaluate": [
        # The known pairs come first and third: (1/1 + 2/3) / 2.
        Example(
            {"in_scores": ["scores.tsv"], "known": "known.tsv", "method": ["tspm", "saint"]},
            {"out": [_row("example", "average_precision", "0.8333...")], "out_curves": [_row("example", "3", "2")]},
        )
    ],
    "APMSExport": [
        Example(
            _MATRIX | {"in_scores": "scores.tsv", "taxid": 9606},
            {
                "out_graphml": [r"(?s)<edge .*>3\.75<"],
                "out_mitab": ["taxid:9606"],
                "out_xlsx": ["xl/worksheets/"],
                "out_matrix": [_row("B", "3", "3", "5", "7", "7")],
                "out_inter": [_row("c4", "GFP", "B", "7")],
            },
        )
    ],
    "APMSFilter": [
        Example(
            _APMSWAPP | {"method": "iqr", "quantile": 0.3},
            {"out": [_row("ip1", "sticky4_5", "true"), _row("ip1", "con1_41", "false")]},
        )
    ],
    "APMSImport": [
        Example(_SEARCHES, {"out": [_row("ip1", "PARTNER", "count", "4"), _row("ip1", "PARALOG", "count", "2")]}),
        Example(
            {"in": ["odd_columns.tsv"], "prey_column": "-force", "value_columns": _ODD_COLUMNS, "measure": "count"},
            {"out_design": [r"-ip \W*1\W* <\u00b5g>", _row(_ODD_COLUMNS[1]), r"\A(.*\n){3}\Z"]},
        ),
    ],
    "APMSNormalize": [
        Example(
            _APMSWAPP | {"method": "deseq", "apmswapp": True},
            {"out": [_row("ctrl1", "sticky4_5", "22", "0.7937005..."), _row("ip2", "sticky4_5", "1.0762838...")]},
        )
    ],
    "APMSPipeline": [
        Example(_SEARCHES, {"out": SCORE_ROWS, "out_report": ["PARTNER"]}),
        Example(
            _MUTANT,
            {"out": [_row("wild", "LOST")], "out_differences": _DIFFERENCE_ROWS, **_FOR_PRINT},
        ),
        Example(
            _APMSWAPP | {"method": "tspm", "apmswapp": True, "normalize:method": "tmm", "filter:quantile": 0.3},
            {"out": [_row("tspm", "sticky4_5", "9.56695...", "0.0019811...")]},
        ),
    ],
    "APMSReport": [
        Example(
            _MATRIX | {"in_scores": ["scores.tsv"], "in_sets": "sets.tsv"},
            {"out": ["5 proteins in 4 runs of 1 bait and 5 control", "Made-up complex"], **_FOR_PRINT},
        )
    ],
    "APMSSimulate": [
        Example(
            {"baits": 2, "replicates": 2, "controls": 4, "contaminants": 40, "interactors": 10},
            {
                "out": [_row("BAIT2", "bait", "count")],
                "out_design": [r"\A.*\n(.*\t(bait|control)\b.*\n){8}\Z"],
                "out_truth": [r"\A((.*\n)*?.*\ttrue\b.*\n){20}"],
            },
        )
    ],
    "CompPASSScore": [
        # B is 16 with one bait of four: mean 4, sd 8, so WD = sqrt(16 * 8/4 * 4) and Z = 12/8.
        Example({"in": ["four_baits.tsv"]}, {"out": [_row("X", "B", "11.3137...", "1.5"), _row("Y", "STICKY", "3")]})
    ],
    "DecontaminatorScore": [
        # C is 5 with the bait. In the controls its mean is 1, and its sd is sqrt(5).
        Example(
            _MATRIX | {"method": "zscore"},
            {"out": [_row("X", "C", "1.78885...")], "out_model": ['"c5"']},
        )
    ],
    "DifferentialScore": [
        Example(_MUTANT, {"out": _DIFFERENCE_ROWS}),
        Example(
            _MUTANT | {"design": "forms_design.tsv", "split_by": "form", "scale_by": "proteins", "proteins": ["BAIT"]},
            {"out": [_row("BAIT_mutant", "BAIT_wild", "WEAKER", "weaker", "proteins", "-2")]},
        ),
    ],
    "EnrichmentScore": [Example(_SEARCHES, {"out": SCORE_ROWS})],
    "FDRAdjust": [
        # The first of five p-values gives 0.001 * 5/1, and the fourth 0.5 * 5/4.
        Example(
            {"in": "scores.tsv", "method": "bh", "alpha": 0.01},
            {"out": [_row("A", "bh", "0.005", "true"), _row("B", "bh", "0.625", "false")]},
        )
    ],
    "MSpressoScore": [
        # The model has m = 0.49501 at the median, so 0.8 m / (2/3) = 0.59401 stands against 0.2 (1 - m) / (1/3).
        Example(
            {"in": "proteins.tsv", "mrna": "mrna.tsv", "model": "mspresso_model.json", "keep_probability": True},
            {"out": [_row("P3", "0.6622...")], "out_id": [r'accession="P3" score="0\.6622']},
        )
    ],
    "ROCSScore": [
        # Run x4 lacks A. C is in all the others and in one control of five: (1 - 1/5) / (1 + 1/5).
        Example(_MATRIX, {"out": [_row("X", "C", "0.6666...")], "out_runs": [_row("x4", "false")]})
    ],
    "SAINTScore": [
        Example(
            _saint_files("saintexpress") | {"max_controls": 4, "max_replicates": 2},
            {"out": [_row("P00789", "P00018", "1.333...")], "out_list": [_row("P00018", "0.23", "-4.23", "1.78")]},
        )
    ],
    "TSPMScore": [
        Example(
            _APMSWAPP | {"apmswapp": True},
            {"out": [_row("sticky4_5", "14.96946...", "0.00010926...")], "out_null": [_row("BAIT", "sticky4_5")]},
        )
    ],
}
