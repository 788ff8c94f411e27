from apms_tools.errors import IncompatibleDataError, MissingParameterError
from apms_tools.framework import Arguments, Tool, input_file, integer, output_file
from apms_tools.messages import log

from ._inputs import STUDY_INPUT
from ._scores import SCORES, read_study_with_scores
from ._shared import TABLE

_OF_SCORES = ("out_graphml", "out_mitab", "out_prohits")


def run(args: Arguments) -> None:
    from functools import cache

    from apms_tools.formats.exports import graphml, matrix_writing, mitab_writing, prohits, workbook
    from apms_tools.formats.exports.saint_export import as_saint_needs
    from apms_tools.formats.quantities import saint_files
    from apms_tools.loading.scores import no_scores
    from apms_tools.study.interactions import holds_differences

    if not args.destinations:
        raise MissingParameterError("APMSExport needs an output, such as -out_xlsx. See APMSExport --help.")
    if not args["in_scores"] and (empty := [f"-{name}" for name in _OF_SCORES if args[name]]):
        problem = f"Without -in_scores there is nothing to write to {', '.join(empty)}. Give FDRAdjust's output."
        # KNIME requests every output, wanted or not.
        if len(empty) == len(args.destinations):
            raise MissingParameterError(problem)
        log.warning(problem)
    study, tables = read_study_with_scores(args, [args["in_scores"]] if args["in_scores"] else [])
    scores = for_mitab = tables[0] if tables else no_scores(study)
    if args["out_mitab"] and holds_differences(scores):
        problem = (
            f"{args['in_scores']} holds differences between baits, which -out_mitab cannot: MITAB would report a "
            "lost partner as an interaction. Give it the scores against the controls."
        )
        if len(args.destinations) == 1:
            raise IncompatibleDataError(problem)
        log.warning(f"{problem} It gets only its header.")
        for_mitab = no_scores(study)
    if "significant" not in scores and (args["out_graphml"] or args["out_mitab"]):
        log.warning("The scores have no column 'significant', so every row is an interaction. FDRAdjust adds it.")
    for_saint = cache(lambda: as_saint_needs(study))
    writers = {
        "out_graphml": lambda path: graphml.write_graphml(study, scores, path),
        "out_mitab": lambda path: mitab_writing.write_mitab(study, for_mitab, path, taxid=args["taxid"]),
        "out_prohits": lambda path: prohits.write_prohits(study, scores, path),
        "out_xlsx": lambda path: workbook.write_workbook(study, scores, path),
        "out_matrix": lambda path: matrix_writing.write_matrix(study, path),
        "out_inter": lambda path: saint_files.write_interactions(for_saint(), path),
        "out_bait": lambda path: saint_files.write_bait_file(for_saint(), path),
        "out_prey": lambda path: saint_files.write_prey_file(for_saint(), path),
    }
    for name in args.destinations:
        writers[name](args[name])


TOOL = Tool(
    name="APMSExport",
    category="Output",
    summary="Writes a study and its interactors in the formats of other programs.",
    manual="Ask for any of the outputs. GraphML and MITAB hold the significant pairs, and the ProHits-viz table "
    "every scored pair: these three need -in_scores. The others need only the study.",
    parameters=(
        *STUDY_INPUT,
        input_file("in_scores", "The scores, best after FDRAdjust, or SAINTexpress's list.txt", SCORES),
        output_file("out_graphml", "The network, for Cytoscape", ("graphml",)),
        output_file("out_mitab", "The interactions as PSI-MITAB 2.7", ("txt", "tsv")),
        output_file("out_prohits", "A table for ProHits-viz", ("txt", "tsv")),
        output_file("out_xlsx", "An Excel workbook of interactors, scores, values and design", ("xlsx",)),
        output_file("out_matrix", "The prey-by-run matrix", TABLE),
        output_file("out_inter", "SAINT's interaction file", ("txt", "tsv")),
        output_file("out_bait", "SAINT's bait file", ("txt", "tsv")),
        output_file("out_prey", "SAINT's prey file", ("txt", "tsv")),
        integer("taxid", "MITAB: the NCBI taxonomy id of the proteins, such as 9606 for human", minimum=1),
    ),
    run=run,
)
