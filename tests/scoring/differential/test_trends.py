"""DifferentialScore -trend: small courses by hand, simulated ones, and a real one."""

import numpy as np
import pandas as pd
import pytest

from apms_tools import study_table
from apms_tools.errors import ApmsError
from apms_tools.scoring import differential
from apms_tools.scoring.differential.series import series_of
from apms_tools.scoring.differential.slopes import fit_line
from apms_tools.simulation.mutants import simulate_course
from support import public, read, run, study_of

STEPS = np.repeat(np.arange(4), 2)
TIMES = ["0", "30s", "1 min", "90s"]
CHANGES = {"rises": "stronger", "falls": "weaker", "gained": "gained"}


def course(measure="intensity", *, cells=TIMES, split=False, controls=True):
    """No noise. The bait halves at each of three steps. Each row has the bait's runs, and then the controls."""
    flat, recovery = np.ones(8), 0.5**STEPS
    rows = {f"bead{level}": (level * flat, level * flat) for level in range(2, 62)}
    rows |= {f"partner{level}": (8 * level * recovery, 0 * flat) for level in range(40, 55)}
    rows |= {"BAIT": (1600 * recovery, 0 * flat), "sticky": (20 + 400 * recovery, 20 * flat)}
    rows |= {"rises": (200 * flat, 0 * flat), "falls": (6400 * recovery**2, 0 * flat)}
    rows |= {"gained": (np.array([0, 20, 80, 320])[STEPS], 0 * flat)}
    rows |= {"drifts": (160 * recovery + 10 * 2**STEPS, 10 * 2**STEPS), "bead_rises": (10 * 2**STEPS,) * 2}
    times, size = [cells[step] for step in STEPS], 16 if controls else 8
    design = {"time": times * 2, "bait_protein": ["BAIT"] * 8 + [""] * 8}
    if split:
        design |= {"time": times + [""] * 8, "control_group": times * 2}
    baits = [f"X_{time}" if split else "X" for time in times] + [None] * 8
    values = {prey: np.concatenate(row)[:size] for prey, row in rows.items()}
    return study_of(values, baits[:size], measure=measure, **{name: own[:size] for name, own in design.items()})


def trends(study, **options):
    return differential.score(study, **{"trend": "time", **options}).set_index("prey")


@pytest.mark.parametrize("measure", ["intensity", "count"])
@pytest.mark.parametrize(
    ("design", "names"),
    [
        ({}, ("X", "X_0")),
        ({"cells": ["DMSO", "10 nM", "100 nM", "1 uM"]}, ("X", "X_DMSO")),
        ({"split": True}, ("X_90s", "X_0")),
    ],
)
def test_neither_recovery_nor_background_makes_a_trend(measure, design, names):
    table = trends(course(measure, **design))
    assert table.query("fdr <= 0.05")["change"].to_dict() == CHANGES
    assert table["log2_fold_change"][["rises", "falls", "sticky"]].tolist() == pytest.approx([3, -3, 0], abs=0.15)
    assert table["log2_recovery"].to_numpy() == pytest.approx(-3, abs=0.05)
    assert set(zip(table["bait"], table["reference"], table["trend"], strict=True)) == {(*names, "time")}
    assert (table["mean_reference"]["falls"], table["absent_from"]["gained"]) == (6400, names[1])
    assert "drifts" in table.index and not table.index.str.startswith("bead").any()


@pytest.mark.parametrize("measure", ["intensity", "count"])
def test_a_least_change_is_tested(measure):
    assert "rises" in trends(course(measure), min_fold_change=2).query("fdr <= 0.05").index
    assert trends(course(measure), min_fold_change=10)["p_value"][["rises", "falls"]].tolist() == [1, 1]


def test_without_controls_a_change_must_hold_for_partner_and_background():
    called = trends(course(controls=False)).query("fdr <= 0.05").index
    assert "falls" in called and not called.str.contains(r"bead\d|partner|sticky|^rises").any()


def test_the_line_is_that_of_generalised_least_squares():
    rng, in_batch = np.random.default_rng(1), np.equal.outer(np.arange(8) % 3, np.arange(3)) * 1.0
    x, used = rng.normal(size=8), np.arange(8) != 2
    inverse = np.linalg.inv((np.eye(8) + in_batch @ in_batch.T / 0.5)[np.ix_(used, used)])
    terms = np.column_stack([np.ones(8), STEPS / 3])[used]
    covariance = np.linalg.inv(terms.T @ inverse @ terms)
    fitted = covariance @ terms.T @ inverse @ x[used]
    left = x[used] - terms @ fitted
    line = fit_line(x[None], used[None], STEPS / 3, in_batch, 0.5)
    assert np.ravel(line) == pytest.approx([fitted[1], covariance[1, 1], left @ inverse @ left])


def series(cells):
    study = study_of({"P": [1] * len(cells)}, list(cells), time=list(cells.values()), bait_protein="P")
    return [study.runs["bait"][each.runs].tolist() for each in series_of(study, "Time")]


def test_baits_of_one_protein_are_sorted_into_series_by_their_names():
    assert series({"late": "9", "early": "1", "mid": "5"}) == [["early", "mid", "late"]]
    forms = {"WT_0": "0", "WT_30": "30", "R30Q_0": "0", "R30Q_30": "30", "K5A_30": "30"}
    assert series(forms) == [["R30Q_0", "R30Q_30"], ["WT_0", "WT_30"]]
    drugs = {"DMSO": "0", "a_1": "1", "a_10": "10", "b_3": "3", "b_30": "30"}
    assert series(drugs) == [["DMSO", "a_1", "a_10"], ["DMSO", "b_3", "b_30"]]
    assert series({"T1": "1", "T2": "2", "T3": "4"}) == [["T1", "T2", "T3"]]
    with pytest.raises(ApmsError, match="unclear which make up a series"):
        series({"wild": "0", "wild_late": "5", "mutant_late": "5"})


def test_runs_without_a_time_are_named(caplog):
    assert set(trends(course(cells=["0", "", "60", "90"])).query("fdr <= 0.05").index) >= {"rises", "falls"}
    assert "left out of the trends: 'r02', 'r03'" in caplog.text


@pytest.mark.parametrize(
    ("cells", "options", "said"),
    [
        (TIMES, {"trend": "tme"}, "Did you mean 'time'"),
        (TIMES, {"reference": "X"}, "takes no -reference"),
        (["5"] * 4, {}, "no bait has them"),
        (["0", "1", "2", "late"], {}, "'late', which is no time or dose"),
    ],
)
def test_what_cannot_work_is_refused(cells, options, said):
    with pytest.raises(ApmsError, match=said):
        trends(course(cells=cells), **options)


@pytest.mark.parametrize("measure", ["intensity", "count"])
def test_simulated_courses(measure):
    studies = [simulate_course(measure=measure, contaminants=400, recovery=0.5, seed=seed) for seed in range(1, 7)]
    calls = pd.concat(
        differential.score(study, trend="time").query("fdr <= 0.05").merge(truth, on="prey", suffixes=("", "_true"))
        for study, truth in studies
    )
    found = calls[calls["changed"]]
    assert len(found) >= 16 * len(studies) and len(found) >= 0.95 * len(calls)
    assert (found["log2_fold_change"] / found["log2_fold_change_true"]).median() == pytest.approx(1, abs=0.1)


def test_cbl_gains_pi3k_in_the_tools_and_the_pipeline(tmp_path):
    folder = public("benchmark/cbl")
    inputs = {"in_": folder / "matrix.tsv.gz", "design": folder / "design.tsv", "trend": "condition"}
    run("DifferentialScore", **inputs, out=tmp_path / "d.tsv")
    table = run("FDRAdjust", in_=tmp_path / "d.tsv", out=tmp_path / "tools.tsv")
    assert {"Pik3r1", "Pik3cd"} <= set(table.query("significant and log2_fold_change > 0")["gene"])
    run("APMSPipeline", **inputs, out=tmp_path / "s.tsv", out_differences=tmp_path / "pipeline.tsv")
    assert read(tmp_path / "pipeline.tsv").equals(table)


def test_a_long_table_s_own_times_make_a_series_without_a_warning(tmp_path, caplog):
    rows = study_table(course())[["run", "bait", "prey", "time", "value"]].rename(columns={"value": "intensity"})
    rows.assign(bait=rows["bait"].where(rows["bait"] == "X", "GFP")).to_csv(tmp_path / "long.csv", index=False)
    options = {"control_baits": "GFP", "logged": "no", "trend": "time"}
    found = run("DifferentialScore", in_=tmp_path / "long.csv", **options, out=tmp_path / "d.tsv").query("fdr < 0.05")
    assert dict(zip(found["prey"], found["change"], strict=True)) == CHANGES
    assert "count as replicates" not in caplog.text
