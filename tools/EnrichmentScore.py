from typing import Any

from apms_tools.framework import Arguments, Parameter, Tool

from ._inputs import STUDY_INPUT, read_study
from ._shared import OUT_SCORES

OPTIONS: tuple[Parameter, ...] = ()


def settings(args: Arguments) -> dict[str, Any]:
    return {"threads": args["threads"]}


def run(args: Arguments) -> None:
    from apms_tools.formats.tables.table_writing import write_table
    from apms_tools.scoring import enrichment

    write_table(enrichment.score(read_study(args), **settings(args)), args["out"])


TOOL = Tool(
    name="EnrichmentScore",
    category="Scoring",
    summary="Tests each prey against the controls, with an error rate that holds on real data.",
    manual="The default score, for counts, intensities and search scores. It allows for the depth of the runs "
    "and for overdispersion, and takes absence from the controls as evidence. p_value and fdr come from the "
    "controls alone; score also ranks a prey lower if unrelated baits bring it too. It needs no normalisation, "
    "no filter and no tuning.",
    parameters=(*STUDY_INPUT, OUT_SCORES),
    run=run,
)
