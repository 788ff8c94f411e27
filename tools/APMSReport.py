from collections.abc import Sequence

from apms_tools.framework import Arguments, Citation, Tool, input_files, output_file
from apms_tools.methods import METHODS

from . import APMSFilter, APMSNormalize, tool_module
from ._inputs import STUDY_INPUT, read_study
from ._shared import SEED, TABLE


def citations() -> dict[str, Sequence[Citation]]:
    """What to cite for each method, and for the steps before it."""
    cited = {name: tool_module(method.tool).TOOL.citations for name, method in METHODS.items()}
    cited |= {tool.name.lower(): tool.citations for tool in (APMSNormalize.TOOL, APMSFilter.TOOL)}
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
