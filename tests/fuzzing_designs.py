"""Damaged designs and lists of names, for ``fuzzing``."""

from contextlib import suppress

from apms_tools.errors import ApmsError
from apms_tools.formats.request import ReadOptions
from apms_tools.loading.studies import load_study
from support import write

SEEDS = {
    "own": "run|file|bait|role|bait_protein|control_group|batch|reference|condition|BioReplicate\n"
    "a|X_1|X|bait|P|g|1||u|1\nb|X_2|Y|T||g|2|X|v|2\nc|C_1||control||g|1||u|1\nc|C_2|C|C||g|1||u|1",
    "saint": "X_1|X|T\nX_2|X|T\nC_1|C|C\nC_2|C|C",
    "dep": "label|condition|replicate\nX_1|X|1\nX_2|X|2\nC_1|C|1\nC_2|C|2",
    "manifest": "X_1.raw|X|1|DDA\nX_2.raw|X|2|DDA\nC_1.raw|C|1|DDA\nC_2.raw|C|2|DDA",
    "unnumbered manifest": "X_1.raw|||DIA\nX_2.raw|||DIA\nC_1.raw|||DIA\nC_2.raw|||DIA",
    "openms": "Fraction_Group|Fraction|Spectra_Filepath|Label|Sample\n1|1|X_1.mzML|1|1\n2|1|C_1.mzML|1|2\n\n"
    "Sample|MSstats_Condition|MSstats_BioReplicate\n1|X|1\n2|C|2",
    "sdrf": "source name|characteristics[biological replicate]|comment[technical replicate]|comment[label]|"
    "comment[data file]|factor value[bait]|factor value[condition]\ns1|1|1|NT=label free|X_1.raw|X|u\n"
    "s2|1|2|NT=label free|X_2.raw|X|u\ns3|1|1|NT=label free|C_1.raw|C|u\ns4|2|1|NT=label free|C_2.raw|C|v",
}
CELLS = ("", " ", "0", "-1", "*", "(", "\\", '"', "#", ";", "é", "none", "NA", "TMT126", "NT=", "/", "run", "source")
OPTIONS = (
    *({}, {"split_by": "condition"}, {"batch_column": "replicate"}, {"exclude_runs": ["*_2"]}),
    *({"bait_proteins": ["*=P"]}, {"control_baits": ["C_?", "none"]}, {"control_baits": []}),
)


def damaged(text, chance):
    rows = [line.split("|") for line in text.split("\n")]
    cells = [*CELLS, *(cell for seed in SEEDS.values() for cell in seed.split("\n")[0].split("|"))]
    for _ in range(chance.randint(1, 3)):
        row = chance.choice(rows)
        place, cell = (
            chance.randrange(max(len(row), 1)),
            chance.choice(chance.choice([cells, chance.choice(rows) or cells])),
        )
        match chance.randrange(6):
            case 0:
                rows.insert(chance.randrange(len(rows)), list(row))
            case 1:
                rows = [each for each in rows if each is not row] or rows
            case 2:
                rows = [each[:place] + each[place + 1 :] for each in rows]
            case 3:
                rows = [rows[0], *([*each[:place], cell, *each[place + 1 :]] for each in rows[1:])]
            case _:
                row[place : place + 1] = [cell]
    return "\n".join(map(chance.choice("\t\t,;").join, rows)) + "\n"


def design(folder, chance):
    """Damage never adds to the values."""
    matrix = write(folder / "m.tsv", "prey X_1 X_2 C_1 C_2", "P 1 2 3 4", "Q 5 6 7 8")
    (path := folder / "design").write_text(damaged(chance.choice(list(SEEDS.values())), chance), encoding="utf-8")
    options = {"control_baits": ["C"]} | chance.choice(OPTIONS)
    with suppress(ApmsError):
        if chance.random() < 0.1:
            study = load_study([matrix], options=ReadOptions(**options, contaminant_list=path))
        else:
            study = load_study([matrix], path, options=ReadOptions(**options))
        assert 0 < study.column("value").sum() <= 36
        return True
    return False
