"""What the page says. test_report_browser.py has what it does."""

import json
from dataclasses import replace

import lxml.html
import pytest

from apms_tools import __version__
from apms_tools.pipeline import Plan, analyse, default_plan
from apms_tools.report import found, write_report
from apms_tools.report.results import results_of, whole_plan
from apms_tools.simulation.studies import simulate
from apms_tools_cli.APMSReport import citations
from support import call, run, study_of


@pytest.fixture(scope="module")
def analysis():
    return analyse(simulate(baits=2, contaminants=60, interactors=12).study, default_plan("tspm"))


@pytest.fixture
def report(tmp_path):
    def written(study, *scores, **options):
        write_report(tmp_path / "report.html", study, scores, citations=citations(), **options)
        page = lxml.html.fromstring((tmp_path / "report.html").read_text(encoding="utf-8"))
        texts = {each.get("id"): " ".join(each.text_content().split()) for each in page.xpath("//main//*[@id]")}
        return texts, json.loads(page.get_element_by_id("data").text)

    return written


def test_the_methods_state_the_plan(report, analysis):
    plan = Plan("saint", {"max_controls": 2, "threads": 2}, adjustment={"method": "bayesian", "alpha": 0.01})
    paragraph = report(*analyse(analysis.study.unprocessed(), plan)[1:], plan=plan)[0]["paragraph"]
    assert f"analysed with apms-tools {__version__}" in paragraph
    assert "SAINT (max_controls = 2)" in paragraph
    assert "Bayesian false discovery rate (within each bait) was at most 0.01" in paragraph


def test_without_a_plan_the_methods_state_what_the_tables_record(report, analysis):
    text, _ = report(analysis.study, analysis.scores)
    for known in ("trimmed mean of M-values", "shorth", "TSPM [1, 2]", "Benjamini-Hochberg", "doi:10.1021/pr401249b"):
        assert known in text["methods"]
    assert "analysed with" not in text["methods"]
    assert "within each bait)" not in text["methods"]


def test_the_recorded_steps_repeat_the_analysis(analysis):
    plan = replace(analysis.plan, filtering={"method": "iqr", "quantile": 0.3, "min_preys": 5, "skip_biological": True})
    _, study, scores = analyse(analysis.study.unprocessed(), plan)
    recorded = whole_plan(results_of(study, [scores], None)[0], None)
    assert recorded.filtering == plan.filtering
    assert analyse(study.unprocessed(), recorded).scores.equals(scores)


def test_scores_made_from_other_values_are_said_to_be(report, analysis):
    text, _ = report(analysis.study.unprocessed(), analysis.scores)
    assert "made from other values" in text["found"]
    assert whole_plan(results_of(analysis.study.unprocessed(), [analysis.scores], None)[0], None) is None


def test_the_null_check_warns_of_controls_that_disagree(report):
    values = {f"p{run}": [90 * (each == run) for each in range(6)] for run in range(6)} | {"all": [50] * 6}
    text, data = report(*analyse(study_of(values, ["A", *[None] * 5]), Plan("tspm"))[1:])
    assert data["null"]["calls"] == [1] * 5
    assert "5 of 5 splits" in text["warnings"]


def test_agreement_counts_columns_of_other_methods_as_it_does_tables(report):
    study = study_of({prey: [5, 0] for prey in "wxyz"}, ["A", None])
    main = analyse(study, Plan("tspm")).scores.assign(score=[4, 3, 2, 1.0], significant=[True, True, True, False])
    other = main.assign(method="saint", score=[4, 2, 1, 3.0], significant=[True, False, False, True])
    joined = main.assign(saint_score=other["score"], saint_significant=other["significant"])
    for tables in ([main, other], [joined]):
        (row,) = report(study, *tables)[1]["agreement"]["pairwise"]
        assert row == {"titles": ["TSPM", "SAINT"], "calls": [1, 2, 1], "spearman": "0.40"}


def test_a_full_page_keeps_the_significant_pairs_and_says_what_it_left_out(report, analysis, monkeypatch):
    monkeypatch.setattr(found, "_MOST_CELLS", 40 * 11)
    monkeypatch.setattr(found, "_MOST_CONTROL_VALUES", 0)
    text, data = report(analysis.study, analysis.scores)
    assert sum(sum(bait["significant"]) for bait in data["found"]["baits"]) == analysis.scores["significant"].sum()
    assert f"the weakest {len(analysis.scores) - 40} of {len(analysis.scores)} pairs (none" in text["found"]
    assert "the columns of 3 control runs" in text["found"]


def test_the_same_bytes_whatever_the_threads_and_the_order_of_rows(tmp_path):
    study, scores = tmp_path / "study.tsv", tmp_path / "scores.tsv"
    run("APMSSimulate", out=study, baits=3, controls=4, contaminants=60, interactors=12)
    run("TSPMScore", in_=study, out=tmp_path / "raw.tsv")
    run("FDRAdjust", in_=tmp_path / "raw.tsv", out=scores)
    assert call("APMSReport", in_=study, in_scores=scores, out=tmp_path / "1.html") == 0
    for path in (study, scores):
        header, *rows = path.read_bytes().splitlines(keepends=True)
        path.write_bytes(b"".join([header, *reversed(rows)]))
    assert call("APMSReport", in_=study, in_scores=scores, out=tmp_path / "2.html", threads=2) == 0
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()
