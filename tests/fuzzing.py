"""Damaging a file by chance, and reading it. The tests try a few seeds.

To try new ones for ten minutes of processor time: python tests/fuzzing.py 600 table mztab design ini obo gaf
"""

import csv
import io
import logging
import random
import re
import sys
import tempfile
import time
import traceback
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path

from fuzzing_designs import design
from fuzzing_mztab import mztab

from apms_tools.errors import ApmsError, ExitCode
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.framework.param_xml import ini_xml
from apms_tools.loading.annotations import read_go_sets
from apms_tools.loading.studies import load_study
from apms_tools_cli import FDRAdjust

OBO = b"""format-version: 1.2
ontology: go

[Term]
id: GO:1
name: root
namespace: molecular_function

[Term]
id: GO:2
alt_id: GO:22
name: binding
namespace: molecular_function
def: "Holding on." [GOC:x] {source="y"}
is_a: GO:1 ! root
relationship: part_of GO:1 ! root

[Term]
id: GO:3
is_obsolete: true

[Typedef]
id: part_of
"""
GAF = b"!gaf-version: 2.2\n" + b"".join(
    b"DB\tP%d\tG%d\t%b\tGO:%d\tREF\tIDA\t\tF\tname\tS%d|T\tprotein\ttaxon:1\t20200101\tDB\t\t\n" % (n, n, verb, term, n)
    for n, (verb, term) in enumerate([(b"enables", 2), (b"enables", 22), (b"NOT|enables", 2), (b"enables", 1)])
)
TABLES = (
    b"prey\tgene\tX_1\tX_2\tC_1\tC_2\nP1\tA\t1\t2\t3\t4\nP2\tB\t5\t6\t0\t8\nP3\tC\t9\t0\t1\t2\n",
    b'Table S1\r\n\r\n"prey";"X_1";"X_2";"C_1";"C_2"\r\n"P;1";1,5;2;3;4\r\n"P""2";5;6,25;NA;8\r\n',
    b'"","prey","X_1","X_2","C_1","C_2"\n"1","P\n1",1e6,2e6,3,4\n"2","P2",5,6,7,8\n',
    b"run bait prey count\nX_1 X P1 3\nX_2 X P1 4\nC_1 C P1 1\nC_2 C P2 2\n",
    b"X_1\tX_2\tC_1\tC_2\tT: Protein IDs\n#!{Type}E\tE\tE\tE\tT\n21.5\t22\tNaN\t20\tP1\n25\t24\t23\t22\tP2\n",
)
PIECES = (
    *(bytes([byte]) for byte in b"\0\t\n\r \"'#!,;:|{}[]<>&*?/\\-.0\x1a\x0c\x85\xff"),
    *(
        text.encode()
        for text in ("é", "数", "\ufeff", "\u2028", "\xa0", "²", "٣", "nan", "inf", "1e999", "-1", "9" * 30)
    ),
    *(b"\n\n", b"\r\n", b'""', b"&#10;", b"&#0;", b"..", b"\xff\xfe", b"\x1f\x8b", b"PAR1", b"PK\x03\x04", b"sep=;\n"),
)


def damaged(content, chance):
    """Words and lines are lost, repeated, moved and replaced, and the end may be cut off."""
    for _ in range(chance.choice([1, 1, 2, 3, 6])):
        unit = chance.choice([rb"\w+|\W", rb"\w+|\W", rb"[^\n]*\n|[^\n]+", rb'[^"\t\n]+|.|\n'])
        parts = re.findall(unit, content) or [b""]
        place, other = chance.randrange(len(parts)), chance.choice(chance.choice([parts, PIECES]))
        match chance.randrange(20):
            case 0:
                del parts[place:]
            case 1:
                parts.insert(place, other * (chance.choice([300, 20_000]) // max(len(other), 1)))
            case 2:
                parts = [other if part == parts[place] else part for part in parts]
            case 3 | 4 | 5 | 6:
                del parts[place]
            case 7 | 8 | 9 | 10 | 11 | 12:
                parts.insert(place, other)
            case _:
                parts[place] = other
        content = b"".join(parts)[:100_000]
    return content


def ini(folder, chance):
    def write(args):
        args["out"].write_text("done")

    tool = replace(FDRAdjust.TOOL, run=write)
    (folder / "in.tsv").write_text("x")
    sound = re.sub(rb' (description|type|required|advanced)="[^"]*"', b"", ini_xml(tool, {"in": "in.tsv"}))
    if chance.random() < 0.5:
        content = damaged(sound, chance)
    else:  # most damage only breaks the XML
        spot = chance.choice(list(re.finditer(rb'(?<==")[^"]*(?=")', sound)))
        content = sound[: spot.start()] + damaged(spot[0], chance) + sound[spot.end() :]
    (folder / "p.ini").write_bytes(content)
    # The command line takes precedence, so a damaged name is never written to.
    action = chance.choice([["-out", "o.tsv", "-log", "log.txt"], ["-write_ini", "q.ini"]])
    with redirect_stdout(told := io.StringIO()), redirect_stderr(told):
        code = tool(["-ini", "p.ini", *action])
    assert code not in (ExitCode.INTERNAL_ERROR, ExitCode.UNKNOWN_ERROR), told.getvalue()[-300:]
    assert code != ExitCode.CANNOT_WRITE_OUTPUT_FILE, told.getvalue()[-300:]
    return code == 0


def _ontology(folder, obo, gaf):
    (folder / "go.obo").write_bytes(obo)
    (folder / "go.gaf").write_bytes(gaf)
    with suppress(ApmsError):
        return len(read_go_sets(folder / "go.obo", folder / "go.gaf")[1]) > 0
    return False


def obo(folder, chance):
    return _ontology(folder, damaged(OBO, chance), GAF)


def gaf(folder, chance):
    return _ontology(folder, OBO, damaged(GAF, chance))


def table(folder, chance):
    if chance.random() < 0.2:
        return _odd_cells(folder, chance)
    (path := folder / "t.txt").write_bytes(damaged(chance.choice(TABLES), chance))
    with suppress(ApmsError):
        read_table(path, expect=["prey"], headers=chance.choice([(), ("prey",), ("run", "bait", "prey", "count")]))
    with suppress(ApmsError):
        values = load_study([path], options=ReadOptions(control_baits=["C"])).column("value")
        assert ((values >= 0) & (values < float("inf"))).all()
        return True
    return False


def _odd_cells(folder, chance):
    """What Python's csv module writes comes back cell for cell, or is refused."""
    letters = ['"', '""', ",", ";", "\t", " ", "\n", "#", "'", "\\", "é", "1"]
    rows = [[f"a{''.join(chance.choices(letters, k=chance.randrange(4)))}z" for _ in range(3)] for _ in range(4)]
    with (path := folder / "t.txt").open("w", encoding="utf-8", newline="") as stream:
        quoting = chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        csv.writer(stream, delimiter=chance.choice("\t,;"), quoting=quoting).writerows([["prey", "b", "c"], *rows])
    with suppress(ApmsError):
        assert read_table(path, expect=["prey"]).cells.to_numpy().tolist() == rows
        return True
    return False


READERS = {each.__name__: each for each in (table, mztab, design, ini, obo, gaf)}


def attempt(kind, seed):
    """In the working folder. Whether the file was read; anything but that or a plain refusal raises."""
    return READERS[kind](Path(), random.Random(f"{kind} {seed}"))


def search(kind, seconds):
    start, first = time.process_time(), random.randrange(10**9)
    seed, read, places = first, 0, set()
    while (before := time.process_time()) < start + seconds:
        try:
            read += attempt(kind, seed)
            assert seed == first or time.process_time() < before + 2, "slow"
        except Exception as error:
            if (place := tuple(traceback.extract_tb(error.__traceback__)[-1])[:2]) not in places:
                print(kind, seed, *place, repr(error)[:300], flush=True)
            places.add(place)
        seed += 1
    print(f"{kind}: {seed - first:,} files, {read:,} read, {len(places)} faults", flush=True)
    return len(places)


if __name__ == "__main__":
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (2**33, 2**33))  # so a file that takes all memory is reported
    logging.getLogger().addHandler(logging.NullHandler())
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        faults = sum(search(kind, float(sys.argv[1])) for kind in sys.argv[2:])
    sys.exit(faults > 0)
