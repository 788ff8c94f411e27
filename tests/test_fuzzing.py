"""A damaged file is read or refused with a cause. It never crashes."""

import pyarrow as pa
import pytest
from fuzzing import READERS, attempt

from apms_tools import read_study, study_table
from apms_tools.formats.tables.table_reading import read_table
from support import write


@pytest.mark.parametrize("kind", READERS)
def test_damage_never_crashes_a_reader(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert {attempt(kind, seed) for seed in range(80 if kind == "design" else 40)} == {True, False}


@pytest.mark.parametrize("separator", ",;")
def test_a_tab_after_each_name_does_not_make_tabs_the_separator(tmp_path, separator):
    (tmp_path / "t.csv").write_text("prey,a,b\nSEPT2\t,1,2\nMARCH1\t,3,4\n".replace(",", separator))
    cells = read_table(tmp_path / "t.csv", expect=["prey"]).cells
    assert cells.to_numpy().tolist() == [["SEPT2", "1", "2"], ["MARCH1", "3", "4"]]


def test_a_bait_s_protein_is_found_in_a_name_of_thousands_of_words(tmp_path):
    bait = "x-" * 4000 + "HLA-A"
    table = write(tmp_path / "t.tsv", "run bait prey count", f"a {bait} HLA-A 30", f"a {bait} P 2", "c GFP P 2")
    assert study_table(read_study(table, control_baits="GFP"))["bait_protein"].iloc[0] == "HLA-A"


def test_short_rows_under_a_very_wide_header_take_little_memory(tmp_path):
    header = "\t".join(["prey", *(f"run{number}" for number in range(2000))])
    (tmp_path / "t.txt").write_text(header + "\n" + "P\t1\t2\n" * 2999 + "Q\t1\t2\t3\n", encoding="utf-8")
    before = pa.total_allocated_bytes()
    cells = read_table(tmp_path / "t.txt", expect=["prey"]).cells
    assert pa.total_allocated_bytes() - before < 2**20  # each of the 6 million cells would take 8 bytes
    assert cells.shape == (3000, 2001) and cells.iloc[-2:, 2:5].to_numpy().tolist() == [["2", "", ""], ["2", "3", ""]]
