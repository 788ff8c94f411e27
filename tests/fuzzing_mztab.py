"""Damaged mzTab files, for ``fuzzing``."""

from contextlib import suppress

import numpy as np
from search_files import detections

from apms_tools.errors import ApmsError
from apms_tools.formats.searches.protein_scores import read_protein_scores
from apms_tools.study.quantities import FURTHER_COLUMNS
from support import DATA

CELLS = [
    *("", "null", "0", "-1", "INF", "-INF", "NaN", "1e308", "1e999", "1e-320", "1,5", "x", "é", "\0", '"', ",", ";"),
    *("A;B", "A,B", "DECOY_A", "[", "[,,,]", "[,,q-value,]", "ms_run[1]", "ms_run[0]:x", "ms_run[1],ms_run[2]"),
    *("ms_run[1]:1|ms_run[2]:1", "assay[1],assay[2]", "assay[99]", "PRT", "PEH", "PSH", "MTD", "opt_global_"),
]
SUMMARY = """MTD\tmzTab-version\t1.0.0
MTD\tms_run[1]-location\ta.mzML
MTD\tms_run[2]-location\tb.mzML
MTD\tassay[1]-ms_run_ref\tms_run[1]
MTD\tassay[2]-ms_run_ref\tms_run[2]
MTD\tprotein_search_engine_score[1]\t[,,q-value,]
PRH\taccession\tambiguity_members\tbest_search_engine_score[1]\tnum_psms_ms_run[1]\tnum_psms_ms_run[2]\t\
num_peptides_distinct_ms_run[1]\tprotein_abundance_assay[1]\tprotein_abundance_assay[2]
PRT\tA\tB\t0.001\t3\t1\t2\t50\t10
PRT\tC\tnull\t0.2\t0\t1\t0\t5\t1
"""
SOUND = [SUMMARY, *(path.read_text("utf-8") for path in sorted(DATA.glob("openms/*/study.mzTab")))]


def damaged(chance):
    rows = [line.split("\t") for line in chance.choice(SOUND).splitlines() if "-setting[" not in line]
    for _ in range(chance.randint(1, 3)):
        kind = chance.choice(sorted({each[0] for each in rows}))
        section = [each for each in rows if each[0] == kind]
        row, other = chance.choice(section), chance.choice(rows)
        place = chance.randrange(len(row))
        match chance.randrange(7):
            case 0 | 1:
                row[place] = chance.choice([*CELLS, *other])
            case 2:
                cell = chance.choice(CELLS)
                for each in section:
                    each[place : place + 1] = [cell]
            case 3:
                rows.remove(row)
            case 4:
                rows.insert(chance.randrange(len(rows)), row.copy())
            case 5:
                rows = [each for each in rows if each not in section] or rows
            case 6:
                row[place] = row[place].replace("1", chance.choice(["2", "0", "", "9" * 12]))
    text = "".join("\t".join(row) + "\n" for row in rows)
    return text[: chance.randrange(1, len(text) + 1)] if chance.random() < 0.1 else text


def mztab(folder, chance):
    (path := folder / "a.mzTab").write_text(damaged(chance), "utf-8")
    with suppress(ApmsError):
        read_protein_scores(path).as_idxml()
    with suppress(ApmsError):
        rows = detections(path, measure=chance.choice(["auto", "auto", "intensity"])).rows
        numbers = rows.filter(["value", *FURTHER_COLUMNS]).to_numpy()
        assert (np.isfinite(numbers) & (numbers >= 0)).all()
        assert not rows.duplicated(["source", "prey"]).any()
        return True
    return False
