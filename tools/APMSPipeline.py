from dataclasses import replace

from apms_tools.framework import Arguments, Tool, choice

from . import TSPMScore
from ._inputs import STUDY_INPUT, read_study
from ._shared import ALPHA, APMSWAPP, OUT_SCORES


def run(args: Arguments) -> None:
    from apms_tools.formats.table_writing import write_table
    from apms_tools.pipeline import analyse, default_plan

    plan = default_plan(args["method"], alpha=args["alpha"])
    plan = replace(plan, scoring=TSPMScore.settings(args))
    write_table(analyse(read_study(args), plan).scores, args["out"])


TOOL = Tool(
    name="APMSPipeline",
    category="Pipelines",
    summary="Goes from search results to interactors with error rates in one call.",
    manual="Imports, normalises, filters, scores and adjusts, with the same result as the separate tools.",
    parameters=(
        *STUDY_INPUT,
        OUT_SCORES,
        choice("method", "The score", ("tspm",)),
        ALPHA,
        *TSPMScore.OPTIONS,
    ),
    run=run,
    citations=(APMSWAPP,),
)
