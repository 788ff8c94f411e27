from dataclasses import replace

import numpy as np
import pytest

from apms_tools.loading.studies import load_study
from apms_tools.quality import runs as per_run
from apms_tools.quality.warnings import design_notes, findings
from apms_tools.simulation.studies import simulate
from support import public, study_of

BAIT1_1, BAIT2_1, CTRL_2 = 0, 3, 13


@pytest.fixture(scope="module")
def study():
    return simulate(baits=4, controls=4, depth_spread=0.2).study


def changed(study, change):
    """The study after ``change`` has been applied to its preys x runs matrix."""
    matrix = study.matrix(np.arange(len(study.preys)), np.arange(len(study.runs)))
    change(matrix)
    preys, runs = np.nonzero(matrix)
    return study.with_rows(study.rows.iloc[:0].assign(run_index=runs, prey_index=preys, value=matrix[preys, runs]))


def cleaved(study):
    return replace(study, runs=study.runs.assign(bait_protein=""))


def flagged(study):
    return {study.runs["run"][run]: finding.kind for finding in findings(study) for run in finding.runs}


def public_study(name):
    return load_study([public(f"{name}/inter.txt")], public(f"{name}/design.tsv"), public(f"{name}/prey.txt"))


def test_depth_and_recovery_by_hand():
    study = study_of({"A": [5, 0, 1], "x": [9, 2, 0], "y": [5, 0, 3]}, ["A", "A", None])
    own, rank = per_run.recovery(study)
    assert per_run.totals(study).tolist() == [19, 2, 4]
    assert per_run.detected(study).tolist() == [3, 1, 2]
    assert own.tolist() == [5, 0, 0]
    assert rank[0] == 2


def test_replicate_correlation_is_with_the_mean_of_the_others():
    counts = np.array([[1, 1, 3, 9], [1, 0, 1, 9], [20, 31, 7, 1], [4, 9, 0, 1]])
    study = study_of(dict(zip("wxyz", counts, strict=True)), ["A", "A", "A", "B"])
    logs = np.log2(1 + counts)
    correlations = per_run.replicate_correlations(study)
    assert correlations[0] == pytest.approx(np.corrcoef(logs[:, 0], logs[:, 1:3].mean(axis=1))[0, 1])
    assert np.isnan(correlations[3])


def test_components_are_the_eigenvectors_of_the_covariance():
    counts = np.array([[1, 1, 30, 28], [1, 9, 1, 1], [30, 21, 1, 2], [8, 9, 8, 9]])
    components = per_run.principal_components(study_of(dict(zip("wxyz", counts, strict=True)), list("AABB")))
    logs = np.log2(1 + counts)
    variances, axes = np.linalg.eigh(np.cov(logs))
    assert components.explained == pytest.approx(variances[:1:-1] / variances.sum())
    assert np.abs(components.coordinates) == pytest.approx(np.abs((logs.T - logs.mean(axis=1)) @ axes[:, :1:-1]))


@pytest.mark.parametrize(
    "options",
    [{}, {"controls": 0}, {"replicates": 1}, {"measure": "intensity"}, {"distribution": "negative_binomial"}],
)
def test_a_clean_simulation_gets_no_warning(options):
    assert [findings(simulate(baits=4, seed=seed, **options).study) for seed in range(3)] == [[], [], []]


@pytest.mark.parametrize("other", [BAIT2_1, CTRL_2])
@pytest.mark.parametrize("prepare", [cleaved, lambda study: study])
def test_both_runs_of_a_swap_are_named(study, prepare, other):
    def swap(matrix):
        matrix[:, [BAIT1_1, other]] = matrix[:, [other, BAIT1_1]]

    assert set(flagged(changed(prepare(study), swap))) == {"BAIT1_1", study.runs["run"][other]}


@pytest.mark.parametrize("share", [0, 0.02])
def test_a_shallow_run_has_failed(study, share):
    def thin(matrix):
        matrix[:, CTRL_2] = np.random.default_rng(1).binomial(matrix[:, CTRL_2].astype(int), share)

    assert flagged(changed(study, thin)) == {"CTRL_2": "failed"}


@pytest.mark.parametrize("victim", [BAIT2_1, CTRL_2])
def test_carry_over_is_traced_to_its_bait(study, victim):
    def carry(matrix):
        matrix[:, victim] += np.round(matrix[:, BAIT1_1] / 10)

    (finding,) = findings(changed(study, carry))
    assert (finding.kind, finding.runs) == ("carry-over", (victim,))
    assert "BAIT1" in finding.sentence


def test_a_bait_protein_alone_in_one_replicate_is_carry_over():
    values = {"A": [400, 12, 0, 0], "B": [0, 300, 310, 290], "x": [1, 1, 2, 1]}
    (finding,) = findings(study_of(values, list("ABBB")))
    assert finding.sentence.startswith("Run 'r01' (bait B) may hold carry-over from 'A'")


def test_one_file_given_twice(study):
    def copy(matrix):
        matrix[:, 1] = matrix[:, 0]

    assert flagged(changed(study, copy)) == {"BAIT1_1": "copy", "BAIT1_2": "copy"}


def test_baits_that_are_cleaved_off_get_one_note_and_no_warning(study):
    assert findings(cleaved(study)) == []
    assert ["cleaved off" in note for note in design_notes(cleaved(study))] == [True]


def test_tip49s_mislabelled_baits_come_first():
    first, second, *rest = (finding.sentence for finding in findings(public_study("tip49")))
    assert "'NUFIP_1' (bait NUFIP1) may be mislabelled" in first
    assert "Bait 'TP53' may be mislabelled" in second
    assert sum("'ZNHIT6'" in each or "'KIAA0515'" in each for each in rest) == 2


def test_clean_public_studies_are_quiet_but_for_a_run_that_hippo_holds_twice():
    assert flagged(public_study("asd8")) == {}
    assert flagged(public_study("hippo")) == {"STRN3_HeLa_r2": "copy", "Strn_HeLa_r2": "copy"}
