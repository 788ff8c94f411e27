"""Studies without a design, and the template. Each remedy that a message names is followed."""

import re
import shlex

import pandas as pd
import pytest

import apms_tools
from apms_tools.errors import MissingParameterError, ParameterError
from apms_tools.formats.request import ReadOptions
from apms_tools.loading.studies import load_study
from support import DATA, call, read, run, write

CASES = DATA / "cases"


@pytest.fixture
def matrix(tmp_path):
    def written(names):
        values = " ".join(str(number) for number, _ in enumerate(names.split(), 1))
        return write(tmp_path / "m.tsv", f"prey {names}", f"P {values}", f"Q {values}")

    return written


def groups(study):
    return study.runs.groupby(["role", "bait"])["run"].agg(" ".join).to_dict()


def controls(study):
    return " ".join(study.runs["run"][study.is_control])


def partners(scores):
    return scores[scores["significant"] & ~scores["is_bait_protein"]]


@pytest.mark.parametrize(
    ("case", "baits", "size", "preys"),
    [
        ("names_replicate_before_time/matrix.tsv", ("IP_24", "IP_48"), 3, None),
        ("names_one_run_each/matrix.tsv", ("IP",), 1, 80),
        ("names_sample_number_inside/matrix.tsv", ("IP",), 3, None),
        ("names_ending_on_one_side/matrix.tsv", ("IP",), 3, None),
        ("msstats_condition_ignored/msstats.csv", ("IP",), 3, 40),
    ],
)
def test_one_command_and_the_template_find_the_groups(case, baits, size, preys, tmp_path, caplog):
    study = apms_tools.read_study(CASES / case, control_baits="GFP")
    expected = {"GFP": size} | dict.fromkeys(baits, size)
    assert (study.baits, study.runs["bait"].value_counts().to_dict()) == (baits, expected)
    assert preys in (None, len(study.preys))
    assert ("single run" in caplog.text) == (size == 1)
    run("APMSImport", in_=CASES / case, out_design=tmp_path / "d.tsv")
    assert read(tmp_path / "d.tsv")["bait"].value_counts().to_dict() == expected


@pytest.mark.parametrize("words", [["GFP"], ["GFP_1", "GFP_2", "GFP_3"], ["GFP*"]])
def test_injections_are_added_up_with_a_warning(words, caplog):
    folder = CASES / "technical_replicates_as_baits"
    study = apms_tools.read_study(folder / "matrix.tsv", control_baits=words)
    assert "last number may count injections" in caplog.text
    right = apms_tools.read_study(folder / "matrix.tsv", folder / "right_design.tsv")
    assert (len(study.runs), study.baits, groups(study)) == (6, ("IP",), groups(right))
    pd.testing.assert_frame_equal(study.rows, right.rows)
    assert not apms_tools.find_interactors(study)["significant"].any()


def test_injections_that_are_none_are_told_apart_in_the_template(tmp_path):
    path = CASES / "technical_replicates_as_baits/matrix.tsv"
    run("APMSImport", in_=path, control_baits="GFP", out_design=tmp_path / "d.tsv")
    template = read(tmp_path / "d.tsv")
    assert (template["run"].nunique(), template["file"].nunique()) == (6, 18)
    assert len(apms_tools.read_study(path, template.assign(run=template["file"])).runs) == 18


def test_the_bait_s_protein_is_found_in_its_name(tmp_path, capsys):
    folder = CASES / "bait_with_ip_suffix"
    data = {"in_": folder / "matrix.tsv", "control_baits": "RBX_ctrl"}
    scores = run("APMSPipeline", **data, known=folder / "known.tsv", out=tmp_path / "o.tsv")
    own = scores[scores["is_bait_protein"]]
    assert own[["bait", "gene"]].to_numpy().tolist() == [["Abc1_IP", "Abc1"], ["Xyz2BF_IP", "Xyz2"]]
    assert len(partners(scores)) == 16
    assert "mislabelled" not in capsys.readouterr().err

    run("APMSImport", **data, out_design=tmp_path / "d.tsv")
    template = read(tmp_path / "d.tsv").drop_duplicates("bait").fillna({"bait_protein": ""})
    assert template[["bait", "role", "bait_protein"]].to_numpy().tolist() == [
        ["Abc1_IP", "bait", "Abc1"],
        ["RBX_ctrl_IP", "control", ""],
        ["Xyz2BF_IP", "bait", "Xyz2"],
    ]
    again = run(
        "APMSPipeline", in_=data["in_"], design=tmp_path / "d.tsv", known=folder / "known.tsv", out=tmp_path / "o.tsv"
    )
    pd.testing.assert_frame_equal(again, scores)


@pytest.mark.parametrize(
    ("bait", "protein"),
    [("GFP-TP53", "TP53"), ("mTP53", "TP53"), ("TP53_MDM2KO", "TP53"), ("Rare_IP", "Rare_IP"), ("GFP-X", "GFP-X")],
)
def test_only_a_prey_that_behaves_as_a_bait_is_taken(bait, protein, tmp_path):
    rows = ["TP53 90 80 0 0", "GFP 95 99 0 0", "MDM2 4 5 0 0", "Rare 1 1 1 1"]
    rows += [f"B{n} {n} {n + n % 3} {n + n % 2} {n + n % 4}" for n in range(2, 32)]
    path = write(tmp_path / "m.tsv", f"prey {bait}_1 {bait}_2 C_1 C_2", *rows)
    assert apms_tools.read_study(path, control_baits="C").of_baits("bait_protein").tolist() == [protein]


def test_a_template_without_roles_gives_way_to_one_with_them_but_not_the_reverse(tmp_path, capsys):
    data = {"in_": CASES / "bait_with_ip_suffix/matrix.tsv", "out_design": tmp_path / "d.tsv"}
    for options in ({}, {"control_baits": "RBX"}, {"control_baits": "RBX"}):
        run("APMSImport", **data, **options)
    assert "stays as it is" not in capsys.readouterr().err
    run("APMSImport", **data)
    assert read(tmp_path / "d.tsv")["role"].notna().all()


def test_a_template_is_written_whatever_the_controls_are_called(matrix, tmp_path, capsys):
    run("APMSImport", in_=matrix("ip_x old gfp blank"), control_baits="IgG", out_design=tmp_path / "d.tsv")
    assert read(tmp_path / "d.tsv")["role"].isna().all()
    assert "roles are left empty" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("gfp", "GFP_1 GFP_2"),
        ("HeLa", "HeLa_IgG_1 HeLa_IgG_2"),
        ("igg none", "HeLa_IgG_1 HeLa_IgG_2"),
        ("GFP_1 gfp_2.raw", "GFP_1 GFP_2"),
        ("*IgG* GFP_?", "GFP_1 GFP_2 HeLa_IgG_1 HeLa_IgG_2"),
    ],
)
def test_ways_to_name_the_controls(matrix, words, expected):
    path = matrix("GFP_1 GFP_2 GFP_TP53_1 GFP_TP53_2 HeLa_IgG_1 HeLa_IgG_2")
    assert controls(apms_tools.read_study(path, control_baits=words.split())) == expected


def test_a_word_that_fits_several_groups_leads_to_a_pattern(matrix):
    path = matrix("X_1 X_2 HeLa_IgG_WT_1 HeLa_IgG_WT_2 HEK_rIgG_WT_1 HEK_rIgG_WT_2")
    assert apms_tools.read_study(path, control_baits="IgG").baits == ("X",)
    with pytest.raises(ParameterError, match=r"fits several.*-out_design") as refusal:
        apms_tools.read_study(path, control_baits="WT")
    pattern = shlex.split(re.search(r'with (".*?")', str(refusal.value))[1])
    assert apms_tools.read_study(path, control_baits=pattern).baits == ("X",)
    with pytest.raises(ParameterError, match=r"no bait 'HeLa_IgM'.*Did you mean 'HeLa_IgG_WT'"):
        apms_tools.read_study(path, control_baits="HeLa_IgM")


@pytest.mark.parametrize(
    ("names", "words", "baits"),
    [
        ("S1 S2 S3 S4 S5 S6", "S1 S2 S3", {"bait": "S4 S5 S6"}),
        ("X_1 X_2 beads IgG empty", "beads IgG empty", {"X": "X_1 X_2"}),
        ("X_1 X_2 Y_1 Y_2 GFP_17 GFP_52", "GFP", {"X": "X_1 X_2", "Y": "Y_1 Y_2"}),
    ],
)
def test_once_the_controls_are_named_only_the_other_names_need_be_clear(matrix, names, words, baits, caplog):
    study = apms_tools.read_study(matrix(names), control_baits=words.split())
    assert {bait: runs for (role, bait), runs in groups(study).items() if role == "bait"} == baits
    assert ("taken for replicates of one" in caplog.text) == ("bait" in baits)


@pytest.mark.parametrize(
    ("names", "words"),
    [("S1 S2 S3 S4 S5 S6 S7 S8", "S1 S2"), ("X_0 X_30 X_120 C_1 C_2", "C"), ("GFP_17 GFP_52 GFP_X_9 Y_1 Y_2", "GFP")],
)
def test_unclear_names_lead_to_a_template_that_serves(matrix, tmp_path, names, words):
    path = matrix(names)
    with pytest.raises(MissingParameterError, match="-out_design"):
        apms_tools.read_study(path, control_baits=words.split())
    run("APMSImport", in_=path, out_design=tmp_path / "d.tsv")
    design = read(tmp_path / "d.tsv")
    design = design.assign(role=["control"] * 2 + ["bait"] * (len(design) - 2))
    assert len(apms_tools.read_study(path, design).runs) == len(names.split())


def test_controls_that_cut_through_the_groups(matrix, caplog):
    path = matrix("A1 A2 A3 B1 B2 B3")
    with pytest.raises(ParameterError, match="some runs, but not all, of each of the groups 'A', 'B'"):
        apms_tools.read_study(path, control_baits="*1")
    assert controls(apms_tools.read_study(path, control_baits=["B1", "B2"])) == "B1 B2"
    assert "'B3' count as runs of a bait" in caplog.text
    assert apms_tools.read_study(path, control_baits=["B1", "B2"], exclude_runs="B3").baits == ("A",)


def test_silac_labels_may_have_been_swapped(caplog):
    matrix = pd.DataFrame([["P", 1, 2, 3, 4]], columns=["prey", "L Exp_1", "H Exp_1", "L Exp_2", "H Exp_2"])
    assert apms_tools.read_study(matrix, control_baits="L").baits == ("H Exp",)
    assert "if the labels were swapped" in caplog.text


def long_table(path, *runs):
    return write(path, "run condition prey count", *(f"{run} {prey} 5" for run in runs for prey in ("TP53", "MDM2")))


@pytest.mark.parametrize(
    ("runs", "word", "baits"),
    [
        (("q7 IP", "k2 IP", "z9 mock", "a4 mock"), "mock", ("IP",)),
        (("a_1 IP", "b_1 IP", "a_2 mock", "b_2 mock"), "mock", ("IP",)),
        (("X_1 DMSO", "X_2 drug", "C_1 DMSO", "C_2 drug"), "C", ("X",)),
        (("X_1 DMSO", "X_2 drug", "C_1 DMSO", "C_2 drug"), "none", ("C", "X")),
        (("TP53_1 IP", "TP53_2 IP", "MDM2_1 IP", "MDM2_2 IP", "mock_1 mock", "mock_2 mock"), "mock", ("MDM2", "TP53")),
    ],
)
def test_a_column_of_conditions_groups_the_runs_unless_the_names_are_meant(tmp_path, runs, word, baits):
    assert apms_tools.read_study(long_table(tmp_path / "t.tsv", *runs), control_baits=word).baits == baits


def msstats(path, *runs):
    header = "ProteinName PeptideSequence PrecursorCharge FragmentIon ProductCharge IsotopeLabelType"
    rows = (f"P AAK 2 NA NA L {run} 1000000" for run in runs)
    return write(path, f"{header} Condition BioReplicate Run Intensity", *rows)


def test_the_injections_that_a_file_states_are_one_run(tmp_path, caplog):
    path = msstats(tmp_path / "t.tsv", "IP 1 IP_1", "IP 1 IP_2", "IP 2 IP_3", "IP 2 IP_4", "GFP 3 C_1", "GFP 4 C_2")
    study = apms_tools.read_study(path, control_baits="GFP")
    assert groups(study) == {("bait", "IP"): "IP_1 IP_2", ("control", "GFP"): "C_1 C_2"}
    assert study.column("value").tolist() == [1e6, 1e6, 2e6, 2e6]
    assert "gives them one biological replicate" in caplog.text


@pytest.mark.parametrize("trend", ["condition", "Condition"])
def test_the_stated_groups_stand_where_a_trend_goes_over_them(tmp_path, trend):
    path = msstats(tmp_path / "t.tsv", "5min 1 q7", "5min 2 k2", "9min 3 b3", "IgG 4 z9", "IgG 5 a4")
    assert load_study([path], options=ReadOptions(control_baits=["IgG"], trend=trend)).baits == ("5min", "9min")


def test_stated_replicates_that_are_named_like_injections(tmp_path, caplog):
    names = [f"{group}_{sample}_{shot}" for group in "XC" for sample in (1, 2) for shot in (1, 2)]
    path = msstats(tmp_path / "t.tsv", *(f"{name[0]} {number} {name}" for number, name in enumerate(names)))
    assert len(apms_tools.read_study(path, control_baits="C").runs) == 8
    assert "may be repeated injections" in caplog.text


def test_controls_that_only_the_names_show_overrule_a_file_aloud(tmp_path, caplog):
    path = msstats(tmp_path / "t.tsv", "day1 1 X_1", "day2 2 X_2", "day1 3 C_1", "day2 4 C_2")
    assert apms_tools.read_study(path, control_baits="C").baits == ("X",)
    assert "states the groups 'day1', 'day2', but -control_baits names none" in caplog.text


def test_a_perseus_matrix_states_its_groups(tmp_path):
    rows = [
        "Protein q7 k2 z9 a4",
        "#!{Type}T E E E E",
        "#!{C:Group1} IP IP mock mock",
        "P 2e6 3e6 1e5 2e5",
        "Q 4e7 3e7 5e7 2e7",
    ]
    study = apms_tools.read_study(write(tmp_path / "m.txt", *rows), control_baits="mock")
    assert groups(study) == {("bait", "IP"): "k2 q7", ("control", "mock"): "a4 z9"}


def test_without_controls_the_stated_groups_are_offered(tmp_path, capsys):
    path = long_table(tmp_path / "t.tsv", "q7 IP", "k2 IP", "z9 mock", "a4 mock")
    assert call("APMSImport", in_=path, out=tmp_path / "o.tsv") == 7
    assert "states the groups 'IP', 'mock'" in capsys.readouterr().err


def test_a_design_whose_runs_share_a_biological_replicate(matrix, tmp_path, caplog):
    rows = ["a IP 1", "b IP 1", "c IP 2", "d GFP 3"]
    apms_tools.read_study(
        matrix("a b c d"), write(tmp_path / "d", "Run Condition BioReplicate", *rows), control_baits="GFP"
    )
    assert "'a', 'b' count as replicates, but by the design's 'BioReplicate'" in caplog.text
    caplog.clear()
    rows = [f"{run} {row}" for run, row in zip("aacd", rows, strict=True)]
    mended = write(tmp_path / "d", "run file Condition BioReplicate", *rows)
    assert len(apms_tools.read_study(matrix("a b c d"), mended, control_baits="GFP").runs) == 3
    assert "count as replicates" not in caplog.text
