"""The input options of every tool that takes a study."""

from typing import TYPE_CHECKING

from apms_tools.framework import Arguments, choice, flag, input_file, input_files, integer, real, since, text, texts

from ._shared import ANY_TABLE

if TYPE_CHECKING:
    from apms_tools.formats.request import ReadOptions
    from apms_tools.study import Study

_DATA = (*ANY_TABLE, "idXML", "mzTab", "mzid", "pepXML", "consensusXML", "gz", "bz2")

READ_OPTIONS = (
    choice(
        "measure",
        "The one quantity to take. auto: all that the file has for the default score, and its counts for the others",
        ("auto", "count", "intensity", "score"),
    ),
    real(
        "psm_fdr",
        "Identifications: keep spectra and proteins up to this FDR, by q-values or else by decoys; 1 keeps all",
        0.01,
        minimum=0.0,
        maximum=1.0,
        advanced=True,
    ),
    choice(
        "shared_peptides",
        "Identifications: a peptide of several protein groups counts for the best supported one (razor), "
        "for none (unique), or for every protein that it matches (all)",
        ("razor", "unique", "all"),
        advanced=True,
    ),
    flag("keep_contaminants", "Keep the proteins that the search flagged as contaminants", advanced=True),
    texts(
        "control_baits",
        'The controls, by their group, their runs or a pattern such as "*IgG*". With it, no design is needed',
        advanced=True,
    ),
    text("prey_column", "Tables: the column that names the protein", advanced=True),
    text("run_column", "Long tables: the column that names the run", advanced=True),
    texts(
        "value_columns",
        'Tables: the columns of values. A * stands for the name of the run, as in "Abundance: *"',
        advanced=True,
    ),
    text("split_by", "A column of the design, such as condition: each of its values makes a bait of its own").since(
        "0.2.0"
    ),
    text("batch_column", "The column of the design that says which runs were made together, if it is not batch").since(
        "0.2.0"
    ),
    *since(
        "0.2.0",
        text("quantity", "Tables with several quantities for each run: the one to take, such as Intensity or iBAQ"),
        choice(
            "logged",
            "Tables: the base of the logarithms that the values are. auto: as the format is known to have them",
            ("auto", "2", "10", "e", "no"),
        ),
        flag("keep_doubtful", "Keep the proteins that the search engine rates as of low confidence", advanced=True),
        text("sheet", "Workbooks: the sheet that holds the data, by its name or number", advanced=True),
        choice(
            "repeats",
            "Tables: rows of the same prey and run are refused, added up (sum), or the largest is kept (max)",
            ("refuse", "sum", "max"),
            advanced=True,
        ),
    ),
    flag(
        "keep_filled_in", "Tables: take the values that seem to have been filled into gaps as measured", advanced=True
    ).since("0.3.0"),
    *since(
        "0.3.0",
        texts("exclude_runs", 'Runs to leave out, by their names, their group or a pattern such as "blank*"'),
        texts("bait_proteins", "Each bait's own gene or accession, as BAIT=PROTEIN, where its name does not show it"),
        integer("min_peptides", "Drop the preys that have fewer peptides in the whole study", 0, minimum=0),
        texts("contaminant_prefix", "Drop the preys whose accession or gene starts with one of these", advanced=True),
        input_file(
            "contaminant_list",
            "Your own contaminants, which are dropped: a list of accessions or genes, or a FASTA",
            ("txt", "tsv", "csv", "xlsx", "fasta", "fa"),
        ),
    ),
)

STUDY_INPUT = (
    input_files(
        "in",
        "Study tables, search engines' tables or identifications; they are told apart by content",
        _DATA,
        required=True,
    ),
    input_file(
        "design",
        "Which run is which: run, bait and role. Raw files need this or -control_baits",
        ("tsv", "txt", "csv", "xlsx"),
    ),
    input_file(
        "preys",
        "Lengths, gene names and sequences: a FASTA, or a SAINT prey file",
        ("txt", "tsv", "fasta", "csv", "xlsx", "fa", "gz"),
    ),
    *READ_OPTIONS,
)


def read_options(args: Arguments) -> "ReadOptions":
    from apms_tools.formats.request import ReadOptions

    return ReadOptions(**args.pick(READ_OPTIONS), trend=args.get("trend"), threads=args["threads"], force=args["force"])


def read_study(args: Arguments) -> "Study":
    from apms_tools.loading.studies import load_study

    return load_study(args["in"], args["design"], args["preys"], read_options(args))
