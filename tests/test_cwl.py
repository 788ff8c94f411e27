"""The CWL descriptors and workflow, in cwltool."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from support import BIN, DATA, ROOT, call, program, read, run

CWL = ROOT / "tools" / "cwl"
SMALL = ROOT / "tools" / "galaxy" / "test-data"


def file(path):
    return {"class": "File", "path": str(path)}


def cwltool(folder, descriptor, job):
    """The outputs by name."""
    (folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
    command = [program("cwltool"), "--no-container", "--parallel", "--outdir", "out", CWL / descriptor, "job.json"]
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    ended = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert ended.returncode == 0, ended.stderr
    return {name: output and Path(output["path"]) for name, output in json.loads(ended.stdout).items()}


def test_write_cwl_gives_the_committed_descriptor(tmp_path):
    assert call("FDRAdjust", write_cwl=tmp_path) == 0
    assert (tmp_path / "FDRAdjust.cwl").read_bytes() == (CWL / "FDRAdjust.cwl").read_bytes()


def test_every_descriptor_is_valid(tmp_path):
    # As the steps of one workflow, because cwltool takes seconds to start.
    sources = {"in": "any", "in_scores": "any", "mrna": "any", "design": "any"}
    steps = {path.stem: {"run": str(path), "in": sources, "out": []} for path in CWL.glob("*.cwl")}
    workflow = {"cwlVersion": "v1.2", "class": "Workflow", "inputs": {"any": "Any"}, "outputs": {}, "steps": steps}
    workflow["requirements"] = {"SubworkflowFeatureRequirement": {}}
    (tmp_path / "all.cwl").write_text(json.dumps(workflow), encoding="utf-8")
    ended = subprocess.run([program("cwltool"), "--validate", tmp_path / "all.cwl"], capture_output=True)
    assert ended.returncode == 0, ended.stderr.decode()
    assert {"FDRAdjust", "scatter_import"} < set(steps)


def test_options_arrive_and_unnamed_outputs_are_null(tmp_path):
    job = {"in": file(SMALL / "matrix.tsv"), "design": file(SMALL / "matrix_design.tsv"), "group_by": [""]}
    job |= {"method": "decontaminator", "decontaminator__method": "zscore", "compare": False, "alpha": 1e-7}
    outputs = cwltool(tmp_path, "APMSPipeline.cwl", job)
    scores = read(outputs["out_file"]).set_index("prey")
    assert scores.loc["C", ["score", "alpha"]].tolist() == pytest.approx([(5 - 1) / 5**0.5, 1e-7])
    assert outputs["out_report_file"] is None


def test_scatter_gives_the_single_calls_bytes(tmp_path):
    searches, design = sorted((DATA / "demo").glob("*.idXML.gz")), DATA / "demo" / "design.tsv"
    job = {"in": list(map(file, searches)), "design": file(design), "psm_fdr": 0.02, "alpha": 0.1}
    outputs = cwltool(tmp_path, "scatter_import.cwl", job)
    inputs = {"in_": searches, "design": design, "psm_fdr": 0.02}
    run("APMSImport", **inputs, out=tmp_path / "study.tsv")
    run("APMSPipeline", **inputs, alpha=0.1, out=tmp_path / "interactors.tsv")
    for name in ("study", "interactors"):
        assert outputs[name].read_bytes() == (tmp_path / f"{name}.tsv").read_bytes()


def test_scatter_assigns_razor_peptides_by_the_whole_study(tmp_path):
    job = {"in": list(map(file, SMALL.glob("*.idXML"))), "design": file(SMALL / "design.tsv")}
    study = read(cwltool(tmp_path, "scatter_import.cwl", job)["study"]).set_index(["run", "prey"])
    # Three spectra are shared. In ip1 alone they would be PARALOG's, which has more peptides there.
    assert study.loc["ip1", "value"][["PARTNER", "PARALOG"]].tolist() == [1 + 3, 2]
