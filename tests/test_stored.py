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


THIRD = STORED / "0.3.0"


@pytest.mark.parametrize("name", ["study.tsv.gz", "course.tsv", "merged.tsv"])
def test_further_quantities_and_notices_open_whole(name, tmp_path):
    assert_holds(run("APMSImport", in_=THIRD / name, out=tmp_path / "s.tsv"), read(THIRD / name))


@pytest.mark.parametrize("name", ["scores.tsv.gz", "trends.tsv"])
def test_a_screen_s_scores_and_trends_open_whole(name, tmp_path):
    assert_holds(run("FDRAdjust", in_=THIRD / name, out=tmp_path / "s.tsv"), read(THIRD / name))


def test_the_supplement_gives_back_its_interactors(tmp_path):
    scores = read(THIRD / "scores.tsv.gz").query("significant and not is_bait_protein").set_index(["bait", "prey"])
    again = run("FDRAdjust", in_=THIRD / "supplement.xlsx", out=tmp_path / "s.tsv").set_index(["bait", "prey"])
    assert_holds(again.sort_index(), scores[["score", "p_value", "fdr", "specific", "stoichiometry"]].sort_index())


def test_partial_results_keep_their_further_quantities(tmp_path):
    merged = run("APMSImport", in_=THIRD / "partial.tsv", design=THIRD / "design.tsv", out=tmp_path / "s.tsv")
    assert_holds(merged, read(THIRD / "merged.tsv").drop(columns="apms_notices"))
    course = read(THIRD / "course.tsv").drop(columns="apms_notices")
    course[["run", "bait", "role", "bait_protein", "time"]].drop_duplicates().to_csv(tmp_path / "d.csv", index=False)
    inputs = {"in_": THIRD / "partial_of_table.parquet", "design": tmp_path / "d.csv"}
    assert_holds(run("APMSImport", **inputs, out=tmp_path / "c.tsv"), course)


@pytest.mark.parametrize(
    ("study", "scores", "said"),
    [
        ("study.tsv.gz", "scores.tsv.gz", ["dropped 1 decoy", "Simulated complex B", "Start with the specific"]),
        ("course.tsv", "trends.tsv", ["in the order 0 min, 10 min, 20 min, 30 min"]),
    ],
)
def test_stored_notices_reach_a_report(study, scores, said, tmp_path):
    run("APMSReport", in_=THIRD / study, in_scores=THIRD / scores, out=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [each for each in said if each not in page] == []


def test_the_third_release_s_ini_still_sets_what_it_set():
    values = read_ini(THIRD / "APMSPipeline.ini", TOOLS["APMSPipeline"])
    expected = {"trend": "time", "min_peptides": 2, "colour_by": "known", "keep_filled_in": True}
    expected |= {"exclude_runs": ["blank*"], "bait_proteins": ["WT=TP53"], "label": ["MDM2", "USP7"]}
    assert {name: values[name] for name in expected} == expected
