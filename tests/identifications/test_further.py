"""A search gives all that it measured, and its value stays what it was."""

import pandas as pd
import pytest
from search_files import consensusxml, design, detections, idxml, values, without_workers  # noqa: F401

from apms_tools.formats.request import ReadOptions
from apms_tools.formats.study_table import study_frame
from apms_tools.identifications.vocabulary import observable_peptides
from apms_tools.loading.studies import load_study
from apms_tools.study.quantities import FURTHER_COLUMNS, PREY_COLUMNS
from support import DATA, call, public, read, run, write

FEATURES = [
    ("AAK", "B", [100, 200, 0], [0, 1]),
    ("CCK", "B", [10, 20, 30], [0]),
    ("AAK", "B", [1, 0, 0], [0]),
    ("DDK", "A", [7, 9, 0], [1]),
    ("EEK", "A", [0, 0, 5], [2]),
]
EVIDENCE = ["value", "protein_intensity", "peptide_count", "by_matching"]
MZTAB = "MTD mzTab-version 1.0.0", "MTD ms_run[1]-location a.mzML", "MTD assay[1]-ms_run_ref ms_run[1]"


@pytest.fixture
def linked(tmp_path):
    return consensusxml(tmp_path / "linked.consensusXML", ["x", "y", "z"], FEATURES)


def cells(paths, planned, columns):
    rows = study_frame(load_study(paths, planned))
    return {(row["run"], row["prey"]): [row[name] for name in columns] for _, row in rows.iterrows()}


def test_spectra_intensities_peptides_and_matching_by_hand(tmp_path, linked):
    assert cells([linked], design(tmp_path, "x", "y", "z"), [*EVIDENCE, "prey_peptides"]) == {
        ("x", "A"): [0, 7, 0, 1, 2],
        ("x", "B"): [3, 111, 2, 0, 2],
        ("y", "A"): [1, 9, 1, 0, 2],
        ("y", "B"): [1, 220, 1, 0, 2],
        ("z", "A"): [1, 5, 1, 0, 2],
        ("z", "B"): [0, 30, 0, 1, 2],
    }


def test_the_fractions_of_a_run_have_each_peptide_once(tmp_path, linked):
    planned = design(tmp_path, "ip x", "ip y", "ip z")
    assert cells([linked], planned, EVIDENCE) == {("ip", "A"): [2, 21, 2, 0], ("ip", "B"): [4, 361, 2, 0]}


@pytest.mark.parametrize("measure", ["count", "intensity"])
def test_a_named_measure_comes_alone_and_is_that_quantity_of_the_whole(tmp_path, linked, measure):
    planned = design(tmp_path, "x", "y", "z")
    whole, named = (load_study([linked], planned, options=ReadOptions(measure=each)) for each in ("auto", measure))
    assert detections(linked, measure=measure).rows.columns.intersection(FURTHER_COLUMNS).empty
    alone = whole.of_value_alone() if measure == "count" else whole.of_quantity("protein_intensity")
    pd.testing.assert_frame_equal(alone.rows, named.rows[alone.rows.columns])
    if measure == "count":
        pd.testing.assert_frame_equal(alone.preys, named.preys)


@pytest.mark.parametrize("name", ["linked.consensusXML", "study.mzTab", "partial.tsv"])
def test_the_value_alone_is_the_study_of_the_release_before(name):
    """The study and the partial result in this folder were written by 0.2.0."""
    folder = DATA / "openms/matched"
    now = study_frame(load_study([folder / name], folder / "design.tsv").of_value_alone())
    then = read(folder / "study.tsv").fillna({"gene": "", "bait_protein": ""})
    pd.testing.assert_frame_equal(now.drop(columns=list(PREY_COLUMNS), errors="ignore"), then, check_dtype=False)


def test_an_earlier_release_s_abundances_are_suspect(caplog):
    assert detections(DATA / "openms/matched/partial.tsv").rows["protein_intensity"].any()
    assert "may stand under the wrong runs" in caplog.text


def test_a_quantity_that_only_some_runs_have_is_left_out(tmp_path, linked, caplog):
    caplog.set_level("INFO", "apms_tools")
    rows = detections(linked, idxml(tmp_path / "w.idXML", "AAK B 9")).rows
    assert rows.columns.intersection(FURTHER_COLUMNS).tolist() == ["peptide_count"]
    assert "The intensities are left out, because there are none for 'w'" in caplog.text


def test_an_assay_s_abundance_is_given_only_where_its_fractions_are_one_run(tmp_path):
    paths = [public("mztab/ProteomicsLFQ_1_out.mzTab")]
    found = cells(paths, design(tmp_path, "one BSA1_F1", "one BSA1_F2"), ["protein_intensity", "by_matching"])
    assert found["one", "P02769|ALBU_BOVIN"] == [1.80142464e08, 0]
    assert "protein_intensity" not in load_study(paths, design(tmp_path, "BSA1_F1", "BSA1_F2")).rows


def test_a_summary_has_the_peptides_that_it_states_and_no_others(tmp_path):
    header = "PRH accession description num_psms_ms_run[1] protein_abundance_assay[1] num_peptides_distinct_ms_run[1]"
    rows = "PRT A Actin 7 500 3", "PRT B null 0 20 0"
    found = cells(
        [write(tmp_path / "a", *MZTAB, header, *rows)], design(tmp_path, "a"), [*EVIDENCE, "prey_description"]
    )
    assert found == {("a", "A"): [7, 500, 3, 0, "Actin"], ("a", "B"): [0, 20, 0, 1, ""]}
    bare = detections(write(tmp_path / "a", *MZTAB, "PRH accession num_psms_ms_run[1]", "PRT A 7")).rows
    assert bare.columns.intersection([*FURTHER_COLUMNS, *PREY_COLUMNS]).empty


def test_a_partial_result_tells_again_what_its_file_told(tmp_path):
    case, part = DATA / "openms/mztab_sample_order", tmp_path / "part.tsv"
    options = {"design": case / "openms_design.tsv", "control_baits": "GFP"}
    whole = run("APMSImport", in_=case / "study.mzTab", out=tmp_path / "whole.tsv", out_partial=part, **options)
    assert whole["apms_notices"].str.contains("abundances_by_sample").any()
    assert run("APMSImport", in_=part, out=tmp_path / "merged.tsv", **options).equals(whole)


def test_observable_peptides_by_hand():
    # Trypsin does not cut before proline. Of 5, 6, 7, 30, 31 and 6 residues, four are in range.
    assert observable_peptides(f"AAAAKCCCCCRDDKPDDK{'E' * 29}K{'F' * 30}RGGGGGG") == 4


def test_a_prey_is_described_by_its_first_protein(tmp_path):
    described = 'score="0" sequence="{}"><UserParam type="string" name="Description" value="{}"/>'.format
    proteins = {"A": described("AAAAAKCCCCCRDK", "Actin, beta OS=Homo sapiens GN=ACTB"), "B": described("AK", "Other")}
    rows = detections(idxml(tmp_path / "a", "AAK B,A 9", "AAK B,A 9", "CCK A,B 9", proteins=proteins)).rows
    assert rows.filter(["prey", *PREY_COLUMNS]).to_numpy().tolist() == [["A;B", "Actin, beta", 2, 2]]


def test_mzidentml_describes_its_preys():
    path = public("mzid/Mascot_MSMS_example.mzid")
    assert values(path, "prey_description", shared_peptides="all")["HSP7D_MANSE"].startswith("Heat shock 70 kDa")
    assert values(path, "prey_observable_peptides", shared_peptides="all")["HSP7D_MANSE"] > 20


@pytest.mark.parametrize("ending", ["tsv", "parquet"])
@pytest.mark.parametrize("options", [{}, {"measure": "count"}])
@pytest.mark.parametrize("kind", ["search", "table"])
def test_a_partial_result_holds_it_all(tmp_path, kind, ending, options):
    if kind == "search":
        path = consensusxml(tmp_path / "a.consensusXML", ["x", "y", "z"], FEATURES, q_values={"A": 0.3})
    else:
        header = "Majority protein IDs\tProtein IDs\tProtein names\tPeptides\t"
        header += "MS/MS count x\tMS/MS count z\tIntensity x\tIntensity z"
        rows = "A\tA\tActin\t4\t3\t0\t500000\t20000", "B\tB\t\t2\t1\t5\t70000\t800000"
        (path := tmp_path / "proteinGroups.txt").write_text("\n".join([header, *rows, ""]), "utf-8")
    planned, part = design(tmp_path, "x", "z"), tmp_path / f"part.{ending}"
    whole = run("APMSImport", in_=path, design=planned, out=tmp_path / "whole.tsv", **options)
    assert ("protein_intensity" in whole) == (not options)
    assert call("APMSImport", in_=path, out_partial=part) == 0
    merged = run("APMSImport", in_=part, design=planned, out=tmp_path / "merged.tsv", **options)
    # A first step without the option has told which quantities it chose.
    told_more = ["apms_notices"] if options and kind == "table" else []
    assert merged.drop(columns=told_more).equals(whole.drop(columns=told_more))
