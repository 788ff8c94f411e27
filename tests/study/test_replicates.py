"""Groups by the runs' names."""

import random

import pytest

from apms_tools.errors import IncompatibleDataError
from apms_tools.study.replicates import are_mere_numbers, clear_grouping

GENES = {"TP53", "MDM2", "EZH1", "EZH2", "RAB5A", "RAB5B", "HLA-A", "HLA-B", "C2", "C3", "WT1"}


def grouping(names):
    return clear_grouping(names.split(), lambda word: word.upper() in GENES)


@pytest.mark.parametrize(
    ("names", "groups"),
    [
        ("TP53_1 TP53_2 GFP_1 gfp_3", "TP53 TP53 GFP GFP"),
        ("Ubi4_1 Ubi4_2 Ubi6_1 Ubi6_2", "Ubi4 Ubi4 Ubi6 Ubi6"),
        ("IP1 IP2 IgG1 IgG2", "IP IP IgG IgG"),
        ("Strep1 Strep2 GFP1 GFP2", "Strep Strep GFP GFP"),
        ("IGF1R_1 IGF1R_2 S2R.01 S2R.02", "IGF1R IGF1R S2R S2R"),
        ("X-A X-B Y-A Y-B", "X X Y Y"),
        ("X_rep1_5min X_rep2_5min X_rep1_0min X_rep2_0min", "X_5min X_5min X_0min X_0min"),
        ("X_R175_1 X_R175_2 X_R248_1 X_R248_2", "X_R175 X_R175 X_R248 X_R248"),
        ("X_1_DIA X_2_DIA C_1_DIA C_2_DIA", "X X C C"),
        ("1_X 2_X 3_C 4_C", "X X C C"),
        ("X_1 Y_1 C_1 C_2", "X Y C C"),
        ("Dox-_1 Dox-_2 Dox+_1 Dox+_2", "Dox- Dox- Dox+ Dox+"),
        ("S_N1 S_N2 S_P1 S_P2", "S_N S_N S_P S_P"),
        ("WT_C1 WT_C2 WT_T1 WT_T2", "WT_C WT_C WT_T WT_T"),
        ("T_f_1 T_f_2 T_m_1 T_m_2", "T_f T_f T_m T_m"),
        # The number stands anywhere, and need not be one.
        ("C1 C2 IP1_24 IP2_24 IP1_48 IP2_48", "C C IP_24 IP_24 IP_48 IP_48"),
        ("X_1_24h X_2_24h C_1 C_2", "X_24h X_24h C C"),
        ("A_IP B_IP A_GFP B_GFP", "IP IP GFP GFP"),
        ("IPa IPb CtrlA CtrlB", "IP IP Ctrl Ctrl"),
        ("X_I X_II C_alpha C_beta", "X X C C"),
        ("X X.1 X.2 C C.1", "X X X C C"),
        ("X_S2 X_S4 X_S6 C-46 C-47", "X X X C C"),
        # Dates, running numbers and places in the autosampler.
        ("240101_17_X_1 240102_18_X_2 240101_19_C_1 240102_20_C_2", "X X C C"),
        ("240101_X_1 240101_X_2 240202_X_3 240202_X_4 240101_C_1 240101_C_2", "X X X X C C"),
        ("X_1_2024 X_2_2024 C_1 C_2", "X X C C"),
        ("Lab_1_X_1 Lab_2_X_2 Lab_3_C_1 Lab_4_C_2", "X X C C"),
        ("X_R1_000090 X_R2_000116 C_R1_000089 C_R2_000110", "X X C C"),
        ("QE1034_X QE1077_X QE1051_C QE1091_C", "X X C C"),
        ("1_X 2_C 3_X 4_C 5_X 6_C", "X C X C X C"),
        ("X_1_S1-A1_1_3139 X_2_S1-A2_1_3140 C_1_S1-B1_1_3141 C_2_S1-B2_1_3144", "X X C C"),
        ("X_1_A01 X_2_B01 C_1_C01 C_2_D01", "X X C C"),
        # Single runs, and genes that end in a number or a letter.
        ("GFP IP", "GFP IP"),
        ("X_1 C_1", "X C"),
        ("X_1 X_2 C_1 C_2 blank", "X X C C blank"),
        ("TP53 MDM2 GFP_1 GFP_2", "TP53 MDM2 GFP GFP"),
        ("EZH1 EZH2 GFP1 GFP2", "EZH1 EZH2 GFP GFP"),
        ("HLA-A HLA-B RAB5A RAB5B GFP_A GFP_B", "HLA-A HLA-B RAB5A RAB5B GFP GFP"),
        ("EZH1_1 EZH1_2 EZH2_1 EZH2_2 C_1 C_2", "EZH1 EZH1 EZH2 EZH2 C C"),
        ("WT1 WT2 C2 C3", "WT WT C C"),
        ("X_1_biorep1 X_1_biorep2 X_2_biorep1 X_2_biorep2 C_1_biorep1 C_1_biorep2", "X_1 X_1 X_2 X_2 C_1 C_1"),
    ],
)
def test_clear_names(names, groups):
    found = grouping(names)
    assert [found.groups[name] for name in names.split()] == groups.split()
    assert not (found.samples or found.doubtful)
    assert grouping(" ".join(reversed(names.split()))).groups == found.groups


@pytest.mark.parametrize(
    "names",
    [
        "CBL_0 CBL_30 CBL_120 GFP_1 GFP_2",
        "X_5 X_10 C_15 C_20",
        "X_0.1 X_0.2 C_1 C_2",
        "CDK4 CDK6 GFP1 GFP2",
        "DCAF10 DCAF11 DCAF12 GFP_1 GFP_2",
        "X_F1 X_F2 C_F1 C_F2",
        "X_t1 X_t2 C_t1 C_t2",
        "X_1 X_2 X_3_new C_1 C_2",
        "X X_1 X_2 C_1 C_2",
        "sample1 sample2 sample3 sample4",
    ],
)
def test_unclear_names(names):
    assert grouping(names) is None


@pytest.mark.parametrize(
    "form",
    [
        "_{}_{}",
        "{}_{}",
        "_rep{}_{}",
        "_{}_rep{}",
        "_{}_inj{}",
        "_B{}_T{}",
        "_{}_F{}",
        "_{}.{}",
        "_tech{1}_{0}",
        "_{}{letter}",
    ],
)
def test_injections_are_one_sample(form):
    runs = [(group, sample, shot) for group in "XC" for sample in (1, 2, 3) for shot in (1, 2)]
    names = [group + form.format(sample, shot, letter=" ab"[shot]) for group, sample, shot in runs]
    found = grouping(" ".join(names))
    assert [found.groups[name][0] for name in names] == ["X"] * 6 + ["C"] * 6
    samples = [found.samples[name] for name in names]
    assert (samples[::2], len(set(samples)), len(set(found.groups.values()))) == (samples[1::2], 6, 2)


@pytest.mark.parametrize(
    "names",
    [
        "X_1_1 X_1_2 X_2_1 X_2_2 C_1 C_2",
        "X_A_1 X_A_2 X_B_1 X_B_2 C_A_1 C_A_2 C_B_1 C_B_2",
        "X_inj04 X_inj05 X_inj06 C_inj07 C_inj08 C_inj09",
        "X X_20240101101500 C C_20240101121500",
    ],
)
def test_what_may_be_injections_is_in_doubt(names):
    assert set(names.split()[:2]) <= set(grouping(names).doubtful)


def test_a_name_that_would_take_minutes_is_refused():
    with pytest.raises(IncompatibleDataError, match="has 20,000 letters"):
        clear_grouping(["_" * 20_000, "X_2", "C_1", "C_2"])


def test_names_that_only_number_the_runs():
    assert are_mere_numbers(["S1", "S2", "S4"])
    assert are_mere_numbers(["p_126", "p_127N", "p_127C", "p_128N"])
    assert not are_mere_numbers(["X_0", "X_30", "X_120"])
    assert not are_mere_numbers(["X_1", "C_2", "C_3"])


def test_any_names_get_a_group_each_whatever_their_order():
    parts = [
        "X",
        "C",
        "TP53",
        "1",
        "2",
        "3",
        "01",
        "A",
        "b",
        "rep1",
        "R2",
        "inj1",
        "240101",
        "-",
        "(",
        ")",
        "²",
        "İ",
        "",
    ]
    chance = random.Random(1)
    for _ in range(400):
        size, gap = chance.randint(1, 3), chance.choice(["_", "", " ", "."])
        words = [chance.sample(parts, chance.randint(1, 3)) for _ in range(size)]
        names = sorted({gap.join(map(chance.choice, words)).strip() for _ in range(8)} - {""})
        found, backwards = clear_grouping(names), clear_grouping(names[::-1])
        assert (found and found.groups) == (backwards and backwards.groups), names
        if found:
            assert all(found.groups[name] for name in names), names
            assert len({(found.samples.get(name, name), found.groups[name]) for name in names}) == len(
                {found.samples.get(name, name) for name in names}
            )
