"""The table of methods says what is true, and is all that a new scorer needs beside its own two files."""

import shutil
import subprocess
import sys
import tomllib
from dataclasses import replace

import pytest

from apms_tools.errors import IncompatibleDataError
from apms_tools.methods import METHODS
from apms_tools.simulation.studies import simulate
from apms_tools_cli import all_tools
from support import ROOT, read, run

MODULE = """
import numpy as np

from apms_tools.scoring.table import mean_quantities, scores_table


def score(study, *, fold):
    baits, preys = study.pairs()
    with_bait, in_controls = mean_quantities(study, baits, preys)
    columns = {"score": with_bait, "fdr": np.where(with_bait > fold * (in_controls + 1), 0.0, 1.0)}
    return scores_table(study, "plain", baits, preys, columns)
"""
TOOL_FILE = """
from apms_tools.framework import Citation, Tool, real

from ._inputs import STUDY_INPUT
from ._shared import OUT_SCORES

OPTIONS = (real("fold", "The least enrichment", 2.0),)


def settings(args):
    return args.pick(OPTIONS)


TOOL = Tool(
    name="FoldScore", category="Scoring", summary="Folds.", manual="Folds.", run=print,
    parameters=(*STUDY_INPUT, OUT_SCORES, *OPTIONS), citations=(Citation("A paper on folds.", "10.0/folds"),),
)
"""
ROW = """
@_row(Method("plain", "Plain fold", "FoldScore"))
def _plain() -> Scorer:
    from apms_tools.scoring import plain

    return Scorer(plain.score)
"""
USE = """
from apms_tools_cli import APMSEvaluate, APMSPipeline, all_tools

assert "FoldScore" in [tool.name for tool in all_tools()]
assert not APMSPipeline.TOOL("-in study.tsv -method plain -plain:fold 4 -out out.tsv -out_report out.html".split())
assert "plain" in APMSEvaluate.TOOL.by_name["method"].choices
"""


def python(code, folder):
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_new_scorer_is_a_module_a_tool_file_and_one_row(tmp_path):
    shutil.copytree(ROOT / "apms_tools", tmp_path / "apms_tools")
    shutil.copytree(ROOT / "tools", tmp_path / "apms_tools_cli")
    (tmp_path / "apms_tools/scoring/plain.py").write_text(MODULE)
    (tmp_path / "apms_tools_cli/FoldScore.py").write_text(TOOL_FILE)
    with (tmp_path / "apms_tools/methods.py").open("a") as table:
        table.write(ROW)
    run("APMSSimulate", out=tmp_path / "study.tsv", baits=1, contaminants=40, interactors=10)

    assert "FoldScore -fold 4" in python(USE, tmp_path)
    scores = read(tmp_path / "out.tsv")
    assert scores["significant"].any()
    assert scores["significant"].equals(scores["mean_bait"] > 4 * (scores["mean_control"] + 1))
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "scored with Plain fold" in report
    assert "A paper on folds." in report


def test_every_tool_file_is_installed():
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["scripts"]
    assert {tool.name: f"apms_tools_cli.{tool.name}:TOOL" for tool in all_tools()}.items() <= scripts.items()


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_each_row_says_what_its_scorer_does(method):
    scorer, small = method.scorer(), {"baits": 2, "contaminants": 30, "interactors": 5}

    def accepts(study, **options):
        try:
            return set(scorer.score(study, **method.options, **options)["method"]) == {method.name}
        except IncompatibleDataError:
            return False

    counts = simulate(**small, controls=4).study
    search_scores = replace(counts, measure="score", rows=counts.rows.assign(value=20 * counts.rows["value"]))
    studies = [counts, search_scores, simulate(**small, controls=4, measure="intensity").study]
    assert {study.measure for study in studies if accepts(study)} == set(method.measures)
    assert not method.can_be_forced or all(accepts(study, force=True) for study in studies)
    assert accepts(simulate(**small, controls=0).study) != method.needs_controls
    assert (scorer.null is not None) == method.offers_null


def test_help_imports_nothing_heavy(tmp_path):
    loaded = python("import sys, apms_tools_cli; apms_tools_cli.all_tools(); print(*sys.modules)", tmp_path).split()
    assert not {"numpy", "pandas", "scipy", "pyopenms", "apms_tools.scoring"} & set(loaded)
