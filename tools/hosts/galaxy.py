"""The files of tools/galaxy: the wrappers, and the workflow that scatters the import over a collection."""

from typing import Any

import yaml

from apms_tools.framework import Tool
from apms_tools.hosts.galaxy.form import SELECTION, default_state, place
from apms_tools.hosts.galaxy.wrapper import VERSION, Suite, macros_xml, wrapper_xml

from .. import APMSImport, APMSPipeline, all_tools
from .._inputs import STUDY_INPUT
from .._shared import ALPHA, PERMUTATIONS, SEED
from .galaxy_examples import EXAMPLES, ODD_ELEMENTS, ODD_STUDY_ROWS, SCORE_ROWS

_PROTEOMICS, _PROTEIN_INTERACTIONS = "topic_0121", "topic_0128"
SUITE = Suite(
    "apms-tools",
    topics=(_PROTEOMICS, _PROTEIN_INTERACTIONS),
    shared=(*STUDY_INPUT, ALPHA, PERMUTATIONS, SEED, APMSImport.TOOL.by_name["force"]),
)


def generated_files() -> dict[str, bytes]:
    files = {f"{tool.name}.xml": wrapper_xml(tool, SUITE, EXAMPLES.get(tool.name, ())) for tool in all_tools()}
    files["macros.xml"] = macros_xml(SUITE)
    for name, content in (("scatter_import.gxwf", _workflow()), ("scatter_import.gxwf-tests", [_workflow_test()])):
        files[f"{name}.yml"] = yaml.safe_dump(content, sort_keys=False, width=116).encode("ascii")
    return {f"tools/galaxy/{name}": content for name, content in files.items()}


def _workflow() -> dict[str, Any]:
    psm_fdr = APMSImport.TOOL.by_name["psm_fdr"]
    reading = {"design": "design", "psm_fdr": "psm_fdr"}
    rules = {
        "rules": [{"type": "add_column_metadata", "value": "identifier0"}],
        "mapping": [{"type": "list_identifiers", "columns": [0, 0]}],
    }
    steps = {
        "nest": {
            "doc": "APMSImport would read a list in one job. Of a list of lists, it reads each in a job of its own.",
            "tool_id": "__APPLY_RULES__",
            "tool_version": "1.1.0",
            "in": {"input": "searches"},
            "state": {"rules": rules},
        },
        "read": _step(APMSImport.TOOL, {"in": "nest/output", **reading}, "out_partial"),
        "gather": _step(APMSImport.TOOL, {"in": "read/out_partial", **reading}, "out"),
        "analyse": _step(APMSPipeline.TOOL, {"in": "gather/out"}, "out_report"),
    }
    results = {"study": "gather/out", "interactors": "analyse/out", "report": "analyse/out_report"}
    return {
        "class": "GalaxyWorkflow",
        "label": "AP-MS: from search results to interactors",
        "doc": "Reads each file in a job of its own, merges the partial results into one study, and scores it.",
        "creator": [{"class": "Organization", "name": SUITE.package}],
        "license": "BSD-3-Clause",
        "inputs": {
            "searches": {"type": "collection", "collection_type": "list", "doc": "Identifications, named by run"},
            "design": {"type": "data", "doc": "Which run is which: run, bait and role"},
            "psm_fdr": {"type": "float", "default": psm_fdr.default, "doc": psm_fdr.description},
        },
        "outputs": {name: {"outputSource": source} for name, source in results.items()},
        "steps": steps,
    }


def _step(tool: Tool, sources: dict[str, str], output: str) -> dict[str, Any]:
    return {
        "doc": f"{tool.by_name[output].description}.",
        "tool_id": SUITE.tool_id(tool),
        "tool_version": VERSION,
        "in": {"|".join(filter(None, place(tool.by_name[name]))): source for name, source in sources.items()},
        "state": default_state(tool, sources) | {SELECTION: [output]},
    }


def _workflow_test() -> dict[str, Any]:
    elements = [
        {"class": "File", "identifier": name, "path": f"test-data/{file}"} for name, file in ODD_ELEMENTS.items()
    ]
    return {
        "doc": "Odd identifiers become run names, and a shared peptide is assigned by the whole study",
        "job": {
            "searches": {"class": "Collection", "collection_type": "list", "elements": elements},
            "design": {"class": "File", "path": "test-data/odd_design.tsv"},
            "psm_fdr": 0.01,
        },
        "outputs": {
            name: {"asserts": [{"that": "has_text_matching", "expression": each} for each in patterns]}
            for name, patterns in (("study", ODD_STUDY_ROWS), ("interactors", SCORE_ROWS))
        },
    }
