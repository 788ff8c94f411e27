"""EnrichmentScore: each statistic against an independent route, then what it promises on real data."""

import numpy as np
import pytest
from scipy import optimize, stats

from apms_tools.evaluation.null_check import null_check
from apms_tools.evaluation.recovery import average_precision, mark_known
from apms_tools.loading.studies import load_study
from apms_tools.pipeline import analyse, default_plan
from apms_tools.scoring import enrichment
from apms_tools.scoring.enrichment import depth, model
from apms_tools.simulation.studies import simulate
from support import public, read, run, study_of, write

BACKGROUND = {f"common{level}": level for level in range(3, 33)}


@pytest.fixture
def six_prior_df(monkeypatch):
    """Data without noise says nothing of them."""
    monkeypatch.setattr(model, "PRIOR_DFS", np.array([6.0]))


def with_background(values, baits, **options):
    return study_of({prey: [level] * len(baits) for prey, level in BACKGROUND.items()} | values, baits, **options)


def log_likelihood(y, mean, alpha):
    return stats.nbinom.logpmf(y, 1 / alpha, 1 / (1 + alpha * np.maximum(mean, 1e-300))).sum()


def test_the_fit_is_the_negative_binomial_s_maximum_likelihood():
    y, s, alpha = np.array([30.0, 0, 7, 2]), np.array([2.0, 0.3, 1, 0.5]), 0.2
    best = optimize.minimize_scalar(lambda rate: -log_likelihood(y, rate * s, alpha), bounds=(1, 30))
    (rate,), (deviance,) = model.fit(y[None], s, alpha)
    assert rate == pytest.approx(best.x, rel=1e-3)
    assert deviance == pytest.approx(2 * (log_likelihood(y, y, alpha) + best.fun), rel=1e-5)


@pytest.mark.parametrize("prior_df", [3, 6])
def test_the_prior_recovers_what_made_the_dispersions(prior_df):
    rng, df = np.random.default_rng(1), np.full(30_000, 4)
    level = rng.choice([2.0, 50.0], len(df))
    typical = np.where(level > 10, 3, 1.2)
    fitted, fitted_df = model.dispersion_prior(df * typical * rng.f(4, prior_df, len(df)), df, level, df > 0)
    assert fitted_df == prior_df
    assert fitted == pytest.approx(typical, rel=0.04)


def test_alpha_is_near_the_simulated_one():
    rng = np.random.default_rng(1)
    y = rng.poisson(50 * rng.gamma(10, 0.1, (5000, 6)))
    pearson = ((y - y.mean(axis=1, keepdims=True)) ** 2).sum(axis=1) / y.mean(axis=1)
    assert model.common_alpha(pearson, np.full(5000, 5), y.mean(axis=1)) == pytest.approx(0.1, rel=0.05)


def test_a_noiseless_study_by_hand(six_prior_df):
    # No residual variation: alpha is 0, every dispersion is at its floor of 1, and the test is Poisson's.
    study = with_background({"partner": [8, 8, 0, 0], "lost": [0, 0, 5, 5]}, ["A", "A", None, None])
    best = enrichment.score(study).iloc[0]
    t = np.sqrt(2 * 16 * np.log(2))
    assert (best["prey"], best["family_size"], best["dispersion"]) == ("partner", 32, 1)
    assert best["score"] == pytest.approx(t, rel=1e-4)
    assert best["p_value"] == pytest.approx(stats.t.sf(t, 2 + 6), rel=1e-3)
    assert best["fdr"] == pytest.approx(32 * best["p_value"])


def test_depth_ignores_a_minority_of_partners():
    true_depths = np.array([2, 0.5, 1, 1])
    counts = np.outer(np.arange(20.0, 120), true_depths)
    counts[::8, 0] *= 10
    assert depth.depths(counts) == pytest.approx(true_depths, rel=0.03)


def test_one_high_replicate_is_worth_less_than_agreement():
    study = with_background({"steady": [10, 10, 10, 0, 0, 0], "once": [60, 0, 0, 0, 0, 0]}, [*"AAA", *[None] * 3])
    fdr = enrichment.score(study).set_index("prey")["fdr"]
    assert fdr["steady"] < 0.05 < fdr["once"]


def test_the_scale_of_a_run_s_intensities_does_not_matter():
    study = simulate(measure="intensity").study
    rescaled = study.with_rows(study.rows.assign(value=study.column("value") * 4.0**study.run_index))
    assert enrichment.score(rescaled)["p_value"].equals(enrichment.score(study)["p_value"])


@pytest.mark.parametrize(("a_with_b", "demoted"), [(0, True), (20, False)])
def test_only_unrelated_baits_are_background(a_with_b, demoted):
    values = {"A": [30, 30, a_with_b, a_with_b], "B": [0, 0, 30, 30], "own": [9, 9, 0, 0], "shared": [9] * 4}
    study = with_background({prey: [*row, 0, 0, 0] for prey, row in values.items()}, [*"AABB", *[None] * 3])
    scores = enrichment.score(study).query("bait == 'A'").set_index("prey")
    assert scores["p_value"]["shared"] == scores["p_value"]["own"]
    assert (scores["score"]["shared"] < scores["score"]["own"]) == demoted


def test_specificity_by_hand():
    values = {"A": [30, 30, 0, 0, 0], "B": [0, 0, 30, 30, 0], "x": [9, 9, 1, 2, 0]}
    scores = enrichment.score(with_background(values, [*"AABB", None])).set_index(["bait", "prey"])
    expected = (3 + 0.5) / 2
    deviance = 2 * (9 * np.log(9 / expected) - 10 * np.log(10 / (1 + expected)))
    assert scores["specificity"]["A", "x"] == pytest.approx(np.sqrt(2 * deviance))


@pytest.mark.parametrize("baits", [["A", None], ["A", "A", None], ["A", None, None], ["A", "B", None]])
@pytest.mark.parametrize("values", [{"x": 1}, {"x": 0, "y": 3}])
def test_the_smallest_studies_get_finite_scores(baits, values):
    study = study_of({prey: [5, *[value] * (len(baits) - 1)] for prey, value in values.items()}, baits)
    assert np.isfinite(enrichment.score(study)[["score", "p_value", "fdr"]]).all(axis=None)


@pytest.mark.parametrize(("replicates", "warning"), [(1, "does not hold"), (2, "may be higher"), (3, None)])
def test_weak_designs_are_warned_of(caplog, replicates, warning):
    enrichment.score(simulate(replicates=replicates, controls=2 + (replicates == 3)).study)
    assert warning in caplog.text if warning else "WARNING" not in caplog.text


def test_fdr_is_what_fdradjust_makes_of_the_p_values(tmp_path):
    run("APMSSimulate", baits=2, out=tmp_path / "s.tsv")
    run("EnrichmentScore", in_=tmp_path / "s.tsv", out=tmp_path / "e.tsv")
    adjusted = run("FDRAdjust", in_=tmp_path / "e.tsv", method="bh", out=tmp_path / "a.tsv")
    assert adjusted["adjusted"].to_numpy() == pytest.approx(adjusted["fdr"].to_numpy())


@pytest.mark.parametrize("measure", ["count", "intensity", "score"])
def test_the_error_rate_holds_with_signal(measure):
    study, truth = simulate(baits=20, measure=measure, distribution="negative_binomial")
    calls = enrichment.score(study).query("fdr <= 0.05").merge(truth)
    assert 1 - calls["interactor"].mean() <= 0.05
    assert len(calls) > 0.3 * truth["interactor"].sum()


def real_study(name):
    return load_study([public(f"{name}/inter.txt")], public(f"{name}/design.tsv"), public(f"{name}/prey.txt"))


@pytest.mark.parametrize("name", ["tip49", "hippo", "gfp_controls"])
def test_controls_against_controls_rarely_give_a_call(name, tmp_path):
    if name == "gfp_controls":
        matrix = public("gfp_controls/GFP_AP-MS_matrix.txt")
        runs = matrix.read_text().splitlines()[0].split("\t")[3:]
        study = load_study([matrix], write(tmp_path / "d.tsv", *(f"{each} GFP C" for each in runs)))
    else:
        study = real_study(name)
    assert (null_check(study, default_plan("enrichment"), splits=200)["calls"] > 0).mean() <= 0.07


@pytest.mark.parametrize(
    ("name", "saint_precision", "saint_known"), [("tip49", 0.271, 306), ("hippo", 0.253, 246), ("asd8", 0.023, 21)]
)
def test_it_ranks_better_than_saintexpress_and_finds_nearly_as_much(name, saint_precision, saint_known):
    study = real_study(name)
    pairs = mark_known(analyse(study, default_plan("enrichment")).scores, read(public("known/pairs.tsv.gz")), study)
    assert average_precision(pairs["score"], pairs["known"]) >= 1.05 * saint_precision
    assert (pairs["known"] & pairs["significant"]).sum() >= 0.9 * saint_known


@pytest.mark.parametrize(("measured", "df"), [(True, 4), (False, 2)])
def test_missing_intensities_add_no_degrees_of_freedom(six_prior_df, measured, df):
    y = np.array([[8.0, 8, 8, 0, 0, 0], *([level] * 6 for level in BACKGROUND.values())])
    test = model.enrichment_test(y, np.ones(6), np.arange(6) < 3, zeros_are_measured=measured)
    assert test.p_value[0] == pytest.approx(stats.t.sf(np.sqrt(2 * 24 * np.log(2)), df + 6), rel=1e-3)


@pytest.mark.parametrize("stray", [0, 1])
def test_a_failed_bait_does_not_spoil_another_s_depth(stray):
    values = {prey: [3 * level] * 3 + [0] * 4 + [level] * 3 for prey, level in BACKGROUND.items()}
    study = study_of(values | {"stray": [0] * 3 + [stray] * 4 + [0] * 3}, [*"AAABBBB", *[None] * 3])
    assert enrichment.score(study).query("bait == 'A'")["p_value"].min() > 0.3
