from collections.abc import Sequence

from apms_tools.framework import Arguments, Citation, Tool, input_files, output_file

from . import all_tools
from ._inputs import STUDY_INPUT, read_study
from ._shared import SEED, TABLE


def citations() -> dict[str, Sequence[Citation]]:
    """What to cite for each tool, under its name in lower case; for a scorer, under its method's."""
    cited = {tool.name.removesuffix("Score").lower(): tool.citations for tool in all_tools()}
    comppass, mist = cited["comppass"]
    return cited | {"comppass": [comppass], "mist": [mist]}


def run(args: Arguments) -> None:
    from apms_tools.loading.scores import read_scores_of
    from apms_tools.report import write_report

    study = read_study(args)
    scores = [read_scores_of(study, path) for path in args["in_scores"]]
    write_report(args["out"], study, scores, citations=citations(), seed=args["seed"], threads=args["threads"])


TOOL = Tool(
    name="APMSReport",
    category="Output",
    summary="Writes one HTML page that shows what was found, and whether to trust it.",
    manual="Interactors and volcano plots, run quality with warnings, a dot plot and the network, the methods' "
    "agreement and diagnostics, and a methods paragraph. The page works offline. Give as -in the study that "
    "the scorer was given, so that its normalisation and filter are described too.",
    parameters=(
        *STUDY_INPUT,
        input_files("in_scores", "Scores, best after FDRAdjust; the first table is the main one", TABLE, required=True),
        output_file("out", "The report", ("html",), required=True),
        SEED,
    ),
    run=run,
)
