from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import apms_tools
from apms_tools.annotation.stoichiometry import with_stoichiometry
from support import public, run, study_of, write

VALUES = {"BAIT": [900, 1100, 0], "half": [50, 50, 0], "sticky": [400, 400, 100], "lower": [10, 10, 90]}
SCORES = pd.DataFrame({"bait": "BAIT", "prey": list(VALUES), "log2_fold_change": [5, 1, 2, -3.0]})


def study(measure="intensity", **of_preys):
    """Its preys are in the order BAIT, half, lower, sticky."""
    plain = study_of(VALUES, ["BAIT", "BAIT", None], measure=measure)
    return replace(plain, preys=plain.preys.assign(**of_preys))


@pytest.mark.parametrize(
    ("of_preys", "expected"),
    [
        # The bait has 2000 / 50 = 40, half 100 / 5 = 20, and sticky 800 / 60, of which a quarter is background.
        ({"prey_observable_peptides": [50, 5, 1, 60], "length": 1.0}, [1, 0.5, 0.25, 0]),
        ({"length": [500, 50, 10, np.nan]}, [1, 0.5, np.nan, 0]),
        ({}, [1, 0.05, 0.3, 0]),
    ],
)
def test_it_is_the_excess_for_its_size_over_the_baits(of_preys, expected):
    np.testing.assert_allclose(with_stoichiometry(study(**of_preys), SCORES)["stoichiometry"], expected)


def test_ibaq_values_are_not_divided_again_even_after_a_study_table(tmp_path):
    table = {"Majority protein IDs": ["BAIT", "half"], "Sequence length": [500, 50]}
    for label, values in (("Intensity", [5e8, 25e6]), ("iBAQ", [2e7, 1e7])):
        table |= {f"{label} ip": values, f"{label} gfp": 0}
    pd.DataFrame(table).to_csv(tmp_path / "proteinGroups.txt", sep="\t", index=False)
    design = write(tmp_path / "d.tsv", "run bait role", "ip BAIT bait", "gfp GFP control")
    run("APMSImport", in_=tmp_path / "proteinGroups.txt", design=design, quantity="iBAQ", out=tmp_path / "s.tsv")
    scores = write(tmp_path / "c.tsv", "bait prey score significant", "BAIT BAIT 2 true", "BAIT half 1 true")
    run("APMSExport", in_=tmp_path / "s.tsv", in_scores=scores, out_xlsx=tmp_path / "r.xlsx")
    assert pd.read_excel(tmp_path / "r.xlsx")["stoichiometry"].tolist() == [0.5]


def amounts_table(kind):
    """The prey 'half' is a tenth as long as the bait, and has half its value. No control has either."""
    chance = np.random.default_rng(1)
    values = 1e6 * chance.lognormal(0, 1, (40, 1)) * chance.lognormal(0, 0.1, (40, 4))
    values[:2] = [[2e7, 2e7, 0, 0], [1e7, 1e7, 0, 0]]
    preys = pd.DataFrame({"Accession Number": ["BAIT", "half", *(f"P{n}" for n in range(38))], "length": 50})
    preys.loc[0, "length"] = 500
    runs = pd.DataFrame(values, columns=["BAIT_1", "BAIT_2", "GFP_1", "GFP_2"])
    counts = np.ceil(runs / 1e6).add_prefix("Spectral count ")
    if kind == "long":
        table = preys.join(runs).melt(list(preys), var_name="run", value_name="iBAQ").query("iBAQ > 0")
    elif kind == "Scaffold":
        text = preys.join(runs).to_csv(sep="\t", index=False)
        return f"Samples report created on 12/08/2015\nDisplaying:Top 3 Precursor Intensity\n{text}END OF FILE\n"
    else:
        label = kind.removesuffix(" beside spectra")
        table = preys.join(runs.add_prefix(f"{label} ")).join(counts[[] if label == kind else list(counts)])
    return table.to_csv(sep="\t", index=False)


@pytest.mark.parametrize(
    ("kind", "options", "expected"),
    [
        ("iBAQ", {}, 0.5),
        ("iBAQ", {"value_columns": "iBAQ *"}, 0.5),
        ("iBAQ beside spectra", {}, 0.5),
        ("long", {}, 0.5),
        ("Scaffold", {}, 0.5),
        ("Intensity", {}, 5),
        ("Intensity beside spectra", {}, 5),
    ],
)
def test_amounts_per_molecule_are_known_in_any_table_and_from_python(kind, options, expected, tmp_path):
    (path := tmp_path / "t.tsv").write_text(amounts_table(kind), encoding="utf-8")
    tables = [run("APMSPipeline", in_=path, control_baits="GFP", **options, out=tmp_path / "o.tsv")]
    read = apms_tools.read_study(path, control_baits="GFP")
    tables += map(apms_tools.find_interactors, [read, apms_tools.read_study(apms_tools.study_table(read))])
    assert [each.set_index("prey")["stoichiometry"]["half"] for each in tables] == pytest.approx([expected] * 3)


def test_there_is_none_of_search_scores_or_without_the_bait():
    assert "stoichiometry" not in with_stoichiometry(study("score"), SCORES)
    assert "stoichiometry" not in with_stoichiometry(study(), SCORES.iloc[1:])


def test_the_core_of_nurd_is_within_tenfold_of_chd4(tmp_path):
    folder = public("studies/adnp_chd4")
    inputs = {"in_": folder / "proteinGroups.txt.gz", "design": folder / "design.tsv"}
    run("APMSPipeline", **inputs, out=tmp_path / "o.tsv")
    (tmp_path / "none.gmt").write_text("a\tb\tChd4\tMta1\n", encoding="utf-8")
    scores = run(
        "APMSAnnotate", **inputs, in_scores=tmp_path / "o.tsv", sets=tmp_path / "none.gmt", out=tmp_path / "a.tsv"
    )
    of_chd4 = scores[scores["bait"] == "Chd4"]
    for paralogs in ("Mta[123]", "Hdac[12]", "Rbbp[47]", "Gatad2[ab]", "Mbd[23]"):
        assert 0.1 <= of_chd4["stoichiometry"][of_chd4["gene"].str.contains(paralogs, na=False)].sum() <= 10
