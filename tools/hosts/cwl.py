"""The files of tools/cwl: a descriptor for each tool, and the workflow that spreads the import over a cluster."""

from collections.abc import Iterable

from apms_tools.framework import Parameter
from apms_tools.framework.cwl import cwl_yaml, document, identifier, input_field

from .. import APMSPipeline, all_tools
from .._inputs import READ_OPTIONS, STUDY_INPUT


def generated_files() -> dict[str, bytes]:
    files = {f"tools/cwl/{tool.name}.cwl": cwl_yaml(tool) for tool in all_tools()}
    return files | {"tools/cwl/scatter_import.cwl": _workflow()}


def _workflow() -> bytes:
    analysis = [each for each in APMSPipeline.TOOL.parameters if each not in (*STUDY_INPUT, *APMSPipeline.TOOL.outputs)]
    inputs = {identifier(each): input_field(each) for each in (*STUDY_INPUT, *analysis)}
    inputs["in"]["type"], inputs["design"]["type"] = "File[]", "File"
    extras = [each for each in APMSPipeline.TOOL.outputs if each.name not in ("out", "out_report")]
    inputs |= {each.name: input_field(each) | {"doc": f"{each.description}. Name it to get it"} for each in extras}
    inputs["threads"] = {"type": "int", "doc": "Cores for the analysis", "default": 1}
    reading = {"design": "design", **_passed_on(READ_OPTIONS)}
    steps = {
        "read": {
            "run": "APMSImport.cwl",
            "scatter": "in",
            "in": {"in": "in", **reading, "out_partial": {"default": "partial.parquet"}},
            "out": ["out_partial_file"],
        },
        "gather": {
            "run": "APMSImport.cwl",
            "in": {"in": "read/out_partial_file", "preys": "preys", **reading, "out": {"default": "study.tsv"}},
            "out": ["out_file"],
        },
        "analyse": {
            "run": "APMSPipeline.cwl",
            "in": {
                "in": "gather/out_file",
                **_passed_on([*analysis, *extras]),
                "threads": "threads",
                "out": {"default": "interactors.tsv"},
                "out_report": {"default": "report.html"},
            },
            "out": [f"{each.name}_file" for each in APMSPipeline.TOOL.outputs],
        },
    }
    results = {"study": "gather/out_file", "interactors": "analyse/out_file", "report": "analyse/out_report_file"}
    outputs = {name: {"type": "File", "outputSource": source} for name, source in results.items()}
    outputs |= {f"{each.name}_file": {"type": "File?", "outputSource": f"analyse/{each.name}_file"} for each in extras}
    return document(
        "Workflow",
        {
            "doc": "Reads each file in a job of its own, merges the partial results into one study, and scores it.",
            "requirements": {"ScatterFeatureRequirement": {}},
            "inputs": inputs,
            "outputs": outputs,
            "steps": steps,
        },
    )


def _passed_on(parameters: Iterable[Parameter]) -> dict[str, str]:
    return {identifier(each): identifier(each) for each in parameters}
