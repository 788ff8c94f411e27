"""The example workflows for KNIME."""

import gzip
from collections.abc import Callable
from pathlib import Path
from typing import Any

from apms_tools.framework.parameters import COMMON
from apms_tools.hosts.knime import workflow_nodes as nodes
from apms_tools.hosts.knime.suite import Suite
from apms_tools.hosts.knime.workflow import Node, Origin, workflow_archive

Step = Callable[..., Node]
"""Makes a node from a tool's name, a note, and its inputs and settings; ``in_`` stands for ``in``."""

_TUTORIAL = ("proteinGroups.txt", "design.tsv", "known.tsv", "complexes.gmt", "contaminants.tsv", "truth.tsv")
_OPENMS = Origin("OpenMS", "de.openms", "de.openms.feature", "3.4.0")
# KNIME discards a node's settings unless it finds every parameter.
_TOPP = {each.name: each.unset for each in COMMON}
_PEPTIDE_INDEXER = _TOPP | {
    "decoy_string": "DECOY_",
    "decoy_string_position": "prefix",
    "missing_decoy_action": "error",
    "write_protein_sequence": False,
    "write_protein_description": False,
    "keep_unreferenced_proteins": False,
    "unmatched_action": "error",
    "aaa_max": 4,
    "mismatches_max": 0,
    "IL_equivalent": False,
    "allow_nterm_protein_cleavage": True,
    "enzyme:name": "Trypsin",
    "enzyme:specificity": "full",
}
_FALSE_DISCOVERY_RATE = _TOPP | {
    "PSM": True,
    "peptide": False,
    "PSM_peptide_base_score": None,
    "PSM_peptide_base_score_orientation": None,
    "protein": False,
    "proteingroup": False,
    "protein_score": None,
    "protein_base_score": None,
    "protein_base_score_orientation": None,
    "FDR:PSM": 0.01,
    "FDR:protein": 1.0,
    "FDR:cleanup:remove_proteins_without_psms": True,
    "FDR:cleanup:remove_psms_without_proteins": True,
    "FDR:cleanup:remove_spectra_without_psms": True,
    "algorithm:no_qvalues": False,
    "algorithm:use_all_hits": False,
    "algorithm:split_charge_variants": False,
    "algorithm:treat_runs_separately": False,
    "algorithm:add_decoy_peptides": False,
    "algorithm:add_decoy_proteins": False,
    "algorithm:conservative": True,
}


def workflow_files(suite: Suite, examples: Path) -> dict[str, bytes]:
    """``examples`` holds the folders of data."""
    tables, files = _steps(suite, nodes.table_node), _steps(suite, nodes.file_node)
    mutant, counts, scores, searches = (
        _data(examples / "knime" / folder) for folder in ("mutant", "counts", "scores", "searches")
    )
    tutorial = {name: (examples / "tutorial" / name).read_bytes() for name in _TUTORIAL}
    workflows = {
        "maxquant_to_report": ("From a MaxQuant table to annotated interactors", _maxquant(tables), tutorial),
        "mutant_against_wild_type": ("The partners that a mutation changes", _mutant(tables), mutant),
        "tspm_benjamini_hochberg": ("TSPM with Benjamini-Hochberg", _tspm(tables), counts),
        "saint_westfall_young": ("SAINT with Westfall-Young", _saint(tables), counts),
        "rocs_decontaminator": ("ROCS drops failed runs, then Decontaminator scores", _rocs(tables), scores),
        "openms_identifications": ("From search results, through OpenMS, to interactors", _openms(files), searches),
    }
    return {
        f"{name}.knwf": workflow_archive(name, f"{title}. The example data is simulated.", ends, data)
        for name, (title, ends, data) in workflows.items()
    }


def _maxquant(step: Step) -> list[Node]:
    study = step("APMSImport", "Your table and design", in_="proteinGroups.txt", design="design.tsv", out_partial=False)
    annotated = step(
        "APMSAnnotate",
        "Your databases",
        in_=study["out"],
        in_scores=_interactors(step, study)["out"],
        known="known.tsv",
        sets="complexes.gmt",
        contaminants="contaminants.tsv",
    )
    return [
        step("APMSReport", "Open the view", in_=study["out"], in_scores=annotated["out"], in_sets=annotated["out_sets"])
    ]


def _mutant(step: Step) -> list[Node]:
    study = step(
        "APMSImport",
        "The design names the reference",
        in_="intensities.tsv",
        design="design.tsv",
        measure="intensity",
        out_partial=False,
    )
    interactors = _interactors(step, study)
    differences = step("DifferentialScore", "Mutant against wild type", in_=study["out"])
    changed = step("FDRAdjust", "Calls the changes", in_=differences["out"])
    return [step("APMSReport", "Open the view", in_=study["out"], in_scores=[interactors["out"], changed["out"]])]


def _interactors(step: Step, study: Node) -> Node:
    scores = step("EnrichmentScore", "Baits against controls", in_=study["out"])
    return step("FDRAdjust", "Calls the interactors", in_=scores["out"])


def _tspm(step: Step) -> list[Node]:
    normalized = step("APMSNormalize", "Evens out depth", in_=_counts(step)["out"])
    study = step("APMSFilter", "Marks clear contaminants", in_=normalized["out"])
    scores = step("TSPMScore", "p-values", in_=study["out"], out_null=False)
    adjusted = step("FDRAdjust", "Benjamini-Hochberg", in_=scores["out"], method="bh")
    return [step("APMSReport", "Open the view", in_=study["out"], in_scores=adjusted["out"])]


def _saint(step: Step) -> list[Node]:
    study = _counts(step)
    scores = step("SAINTScore", "On the raw counts, with a null", in_=study["out"])
    adjusted = step(
        "FDRAdjust", "Westfall-Young", in_=scores["out"], in_null=scores["out_null"], method="westfall_young"
    )
    return [step("APMSReport", "Open the view", in_=study["out"], in_scores=adjusted["out"])]


def _rocs(step: Step) -> list[Node]:
    files = {"in_": "scores.tsv", "design": "design.tsv", "measure": "score"}
    rocs = step("ROCSScore", "Drops the failed run: see out_runs", **files, min_inclusion=0.85, out_stability=False)
    scores = step("DecontaminatorScore", "On the remaining runs", in_=rocs["out_study"])
    adjusted = step("FDRAdjust", "Calls the significant", in_=scores["out"])
    return [
        step(
            "APMSExport",
            "To data/results.xlsx",
            in_=rocs["out_study"],
            in_scores=adjusted["out"],
            out_xlsx="results.xlsx",
        )
    ]


def _counts(step: Step) -> Node:
    return step("APMSImport", "Simulated counts", in_="counts.tsv", design="design.tsv", out_partial=False)


def _openms(step: Step) -> list[Node]:
    search = nodes.loop_start(nodes.imported("runs", "Simulated searches", folder=True))
    fasta = nodes.imported("proteins.fasta", "Targets and decoys")
    indexed = nodes.generated_node(
        _OPENMS, "PeptideIndexer", "Peptides to proteins", _PEPTIDE_INDEXER, {1: search, 2: fasta}, {"out": ""}
    )
    accepted = nodes.generated_node(
        _OPENMS, "FalseDiscoveryRate", "Spectra at 1% FDR", _FALSE_DISCOVERY_RATE, {1: indexed["out"]}, {"out": ""}
    )
    design = nodes.imported("design.tsv", "Which run is which")
    study = step("APMSImport", "Counts", in_=nodes.loop_end(accepted["out"]), design=design, preys=fasta, out="study")
    normalized = step("APMSNormalize", "Evens out depth", in_=study["out"], out="normalized")
    filtered = step("APMSFilter", "Marks clear contaminants", in_=normalized["out"], out="filtered")
    scores = step("TSPMScore", "p-values", in_=filtered["out"], out="scores")
    adjusted = step("FDRAdjust", "Benjamini-Hochberg", in_=scores["out"], method="bh", out="interactors")
    report = step("APMSReport", "One page", in_=filtered["out"], in_scores=adjusted["out"], out="report")
    return [nodes.exporter(node["out"], "results") for node in (report, adjusted)]


def _steps(suite: Suite, make: Step) -> Step:
    tools = {tool.name: tool for tool in suite.tools}

    def step(name: str, note: str, **given: Any) -> Node:
        return make(suite, tools[name], note, {key.rstrip("_"): value for key, value in given.items()})

    return step


def _data(folder: Path) -> dict[str, bytes]:
    """Unpacked, since OpenMS's nodes take no gzipped idXML."""
    files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("[!.]*.*")}
    return {
        name.removesuffix(".gz"): gzip.decompress(content) if name.endswith(".gz") else content
        for name, content in sorted(files.items())
    }
