"""What users made with an earlier release keeps working. test_data/stored is never rewritten."""

import json

import pandas as pd
import pytest

from apms_tools.framework.ini import read_ini
from apms_tools_cli import all_tools
from support import DATA, read, run

STORED = DATA / "stored"
TOOLS = {tool.name: tool for tool in all_tools()}
INTERFACE = json.loads((STORED / "interface.json").read_text(encoding="utf-8"))


def assert_holds(now, then):
    """Every column of the stored table, with every cell."""
    pd.testing.assert_frame_equal(now[then.columns], then)


@pytest.mark.parametrize("name", INTERFACE)
def test_options_ports_and_formats_are_only_appended(name):
    tool, released = TOOLS[name], INTERFACE[name]
    for kind, ports in (("inputs", tool.inputs), ("outputs", tool.outputs)):
        assert [each.name for each in ports][: len(released[kind])] == list(released[kind])
        for port, formats in released[kind].items():
            assert ",".join(tool.by_name[port].formats).startswith(formats)
    for option, choices in released["options"].items():
        assert set(choices.split()) <= set(tool.by_name[option].choices)
    assert {each.name for each in tool.parameters if each.required} <= set(released["required"].split())


@pytest.mark.parametrize("name", ["study.tsv", "study.parquet"])
def test_a_study_opens_whole(name, tmp_path):
    assert_holds(run("APMSImport", in_=STORED / name, out=tmp_path / "s.tsv"), read(STORED / "study.tsv"))


def test_scores_and_their_null_open_whole(tmp_path):
    again = run("FDRAdjust", in_=STORED / "scores.tsv", in_null=STORED / "null.tsv", out=tmp_path / "s.tsv")
    assert_holds(again, read(STORED / "scores.tsv"))
    run("APMSReport", in_=STORED / "study.tsv", in_scores=STORED / "scores.tsv", out=tmp_path / "report.html")
    assert again["gene"].iloc[0] in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_partial_result_and_a_design_open_whole(tmp_path):
    study = run("APMSImport", in_=STORED / "partial.tsv", design=STORED / "design.tsv", out=tmp_path / "s.tsv")
    assert_holds(study, read(STORED / "study.tsv").query("value > 0")[["run", "prey", "value"]].reset_index(drop=True))


def test_an_ini_still_sets_what_it_set(tmp_path):
    values = read_ini(STORED / "APMSPipeline.ini", TOOLS["APMSPipeline"])
    assert (values["method"], values["adjustment"], values["filter:quantile"]) == ("tspm", "westfall_young", 0.3)
    inputs = {"in_": STORED / "partial.tsv", "design": STORED / "design.tsv"}
    assert_holds(
        run("APMSPipeline", ini=STORED / "APMSPipeline.ini", **inputs, out=tmp_path / "s.tsv"),
        read(STORED / "scores.tsv"),
    )


SECOND = STORED / "0.2.0"


def test_a_study_with_batches_and_references_opens_whole(tmp_path):
    assert_holds(run("APMSImport", in_=SECOND / "study.tsv", out=tmp_path / "s.tsv"), read(SECOND / "study.tsv"))


@pytest.mark.parametrize("name", ["scores.tsv", "scores.xlsx", "differences.tsv"])
def test_annotated_scores_and_differences_open_whole(name, tmp_path):
    again = run("FDRAdjust", in_=SECOND / name, out=tmp_path / "s.tsv")
    assert_holds(again, read((SECOND / name).with_suffix(".tsv")))


def test_sets_and_differences_go_into_a_report(tmp_path):
    tables = {"in_scores": [SECOND / "scores.xlsx", SECOND / "differences.tsv"], "in_sets": SECOND / "sets.tsv"}
    run("APMSReport", in_=SECOND / "study.tsv", **tables, out=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Simulated complex" in page and "compared with their reference (BAIT1)" in page


def test_the_second_release_s_ini_still_sets_what_it_set():
    values = read_ini(SECOND / "APMSPipeline.ini", TOOLS["APMSPipeline"])
    assert (values["reference"], values["scale_by"], values["min_fold_change"]) == ("BAIT1", "bait", 2)
