from dataclasses import replace

from apms_tools.errors import MissingParameterError
from apms_tools.framework import Arguments, Tool, output_file

from ._inputs import STUDY_INPUT, read_options, read_study
from ._shared import OUT_STUDY


def run(args: Arguments) -> None:
    from apms_tools.formats.design_table import design_template
    from apms_tools.formats.loading import read_detections
    from apms_tools.formats.study_table import write_study_table
    from apms_tools.formats.table_writing import write_table

    if not (args["out"] or args["out_design"]):
        raise MissingParameterError("APMSImport needs -out for the study, or -out_design for a design template.")
    if args["out_design"]:
        write_table(design_template(read_detections(args["in"], read_options(args)).sources), args["out_design"])
    if args["out"]:
        write_study_table(read_study(args), args["out"])


TOOL = Tool(
    name="APMSImport",
    category="Input",
    summary="Turns search results and a design into a study table.",
    manual="The study table has one row per prey and run, and is what the other tools pass on. "
    "Start with -out_design alone: it lists the runs found, for you to fill in bait and role.",
    parameters=(
        *STUDY_INPUT,
        replace(OUT_STUDY, required=False),
        output_file("out_design", "A design template that lists the runs found", ("tsv",)),
    ),
    run=run,
)
