"""Our tools against their peers, whole processes on the same files.

python -m benchmarks.speed [saint] [saint_large] [start_up] [tspm] [saint_wy] [imports] [real_imports]

SAINTEXPRESS names the SAINTexpress-spc binary, and SAINT the saint-spc-ctrl of SAINT 2.5 (default: on PATH).
apmsWAPP is looked for in R's library. A peer that is not found is skipped.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import PUBLIC
from .timing import Command, Timing, timed, tool

_WRITE_SAINT_FILES = "-out_inter inter.txt -out_bait bait.txt -out_prey prey.txt"
_READ_SAINT_FILES = "-in inter.txt -design bait.txt -preys prey.txt"
_APMSWAPP = (
    "library(apmsWAPP); counts <- unclass(xtabs(V4 ~ V3 + V1, read.table('inter.txt')));"
    "write.table(tspm_apms(counts, 'bait.txt', norm='TMM', Filter=TRUE, filter.method='overallVar',"
    "var.cutoff=0.3, adj.method='WY')[c('id', 'counter')], 'peer.tsv')"
)
_PLAIN_LOAD = "import sys, pyopenms\nfor path in sys.argv[1:]: pyopenms.IdXMLFile().load(path)"
_WRITE_IDXML = (
    "from pathlib import Path; from apms_tools.simulation.spectra import write_idxml_files;"
    "write_idxml_files(Path(), files=24, spectra=50_000)"
)


def saint(folder: Path) -> None:
    timed(tool(f"APMSSimulate -baits 60 -controls 6 -contaminants 1100 {_WRITE_SAINT_FILES}"), folder)
    _against_saintexpress("SAINTScore, 60 baits", folder, repeats=1)


def saint_large(folder: Path) -> None:
    timed(tool(f"APMSSimulate -baits 300 -controls 6 -contaminants 1780 {_WRITE_SAINT_FILES}"), folder)
    _against_saintexpress("SAINTScore, 300 baits", folder, repeats=1)


def start_up(folder: Path) -> None:
    if not (PUBLIC / "tip49").is_dir():
        print("Skipped tip49: set APMS_PUBLIC_DATA to the folder of the public studies.")
        return
    for name in ("inter.txt", "bait.txt"):
        shutil.copyfile(PUBLIC / "tip49" / name, folder / name)
    # SAINTexpress wants a gene in the third column.
    preys = map(str.split, (PUBLIC / "tip49/prey.txt").read_text(encoding="utf-8").splitlines())
    (folder / "prey.txt").write_text("".join(f"{prey}\t{size}\t{prey}\n" for prey, size in preys), encoding="utf-8")
    _against_saintexpress("SAINTScore, tip49", folder, repeats=11)


def tspm(folder: Path) -> None:
    timed(tool(f"APMSSimulate {_WRITE_SAINT_FILES}"), folder)
    steps = "-method tspm -normalize:scope group -filter:quantile 0.3 -adjustment westfall_young"
    ours = timed(tool(f"APMSPipeline {_READ_SAINT_FILES} {steps} -out scores.tsv"), folder, repeats=5)
    probe = ["Rscript", "-e", "library(apmsWAPP)"]
    found = shutil.which("Rscript") and subprocess.run(probe, capture_output=True, check=False).returncode == 0
    theirs = timed(["Rscript", "-e", _APMSWAPP], folder) if found else None
    _row("TMM, filter, TSPM, Westfall-Young", ours, "apmsWAPP", theirs)


def saint_wy(folder: Path) -> None:
    """SAINT 2.5 runs once, with its default sampling; the real labelling and its 19 others take 20 times that."""
    timed(tool(f"APMSSimulate {_WRITE_SAINT_FILES}"), folder)
    line = f"APMSPipeline {_READ_SAINT_FILES} -method saint -adjustment westfall_young -out scores.tsv"
    ours, theirs = timed(tool(line), folder, repeats=5), None
    if peer := shutil.which(os.environ.get("SAINT", "saint-spc-ctrl")):
        timed([Path(peer).with_name("saint-reformat"), "inter.txt", "prey.txt", "bait.txt"], folder)
        once = timed([peer, "interaction.new", "prey.new", "bait.new", "2000", "10000", "0", "1", "0"], folder)
        theirs = once._replace(seconds=20 * once.seconds)
    _row("SAINT with Westfall-Young", ours, "SAINT 2.5, one run x 20", theirs)


def imports(folder: Path) -> None:
    """Simulated files, whose hits have a single parameter: the quickest there is to load."""
    timed([sys.executable, "-c", _WRITE_IDXML], folder)
    files = sorted(path.name for path in folder.glob("*.idXML"))
    for used, threads in ((files, 2), (files, 1), (files[:2], 1)):
        _against_plain_load("simulated", folder, used, threads, repeats=3 if threads > 1 else 1)


def real_imports(folder: Path) -> None:
    """The spectra of a real search, with all its parameters, repeated to 50,000."""
    if not (source := PUBLIC / "idxml/BSA1_F1_msgf_idx_fdr_idpep_switched_filter.idXML").exists():
        print("Skipped the real idXML: set APMS_PUBLIC_DATA to the folder of the public studies.")
        return
    text, ending = source.read_text(encoding="utf-8"), "</PeptideIdentification>"
    start, end = text.index("<PeptideIdentification "), text.rindex(ending) + len(ending)
    files = [f"run_{number}.idXML" for number in range(24)]
    with (folder / files[0]).open("w", encoding="utf-8") as stream:
        stream.write(text[:start])
        for copy in range(50_000 // text.count(ending)):
            stream.write(text[start:end].replace('spectrum_reference="', f'spectrum_reference="{copy} '))
        stream.write(text[end:])
    for name in files[1:]:
        (folder / name).hardlink_to(folder / files[0])
    _against_plain_load("MS-GF+", folder, files, 2, repeats=1)


def _against_plain_load(kind: str, folder: Path, files: list[str], threads: int, *, repeats: int) -> None:
    (folder / "design.txt").write_text("".join(f"{Path(name).stem}\tGFP\tC\n" for name in files), encoding="utf-8")
    ours = tool(f"APMSImport -in {' '.join(files)} -design design.txt -out s.tsv -threads {threads}")
    timings = (timed(each, folder, repeats=repeats) for each in (ours, [sys.executable, "-c", _PLAIN_LOAD, *files]))
    work = f"APMSImport, {len(files)} {kind} idXML files, `-threads {threads}`"
    _row(work, next(timings), "pyOpenMS, loading only", next(timings))


def _against_saintexpress(work: str, folder: Path, *, repeats: int) -> None:
    ours = timed(tool(f"SAINTScore {_READ_SAINT_FILES} -out scores.tsv"), folder, repeats=max(repeats, 5))
    theirs = None
    if peer := shutil.which(os.environ.get("SAINTEXPRESS", "SAINTexpress-spc")):
        command: Command = [Path(peer).resolve(), "inter.txt", "prey.txt", "bait.txt"]
        theirs = timed(command, folder, limit=120 * ours.seconds, repeats=repeats)
    rows = (folder / "inter.txt").read_bytes().count(b"\n")
    _row(f"{work}, {rows:,} rows", ours, "SAINTexpress", theirs)


def _row(work: str, ours: Timing, peer: str, theirs: Timing | None) -> None:
    if theirs is None:
        print(f"| {work} | {ours} | {peer}: not found, skipped | |", flush=True)
        return
    ratio = theirs.seconds / ours.seconds
    verdict = f"{ratio:.1f} times faster" if ratio >= 1 else f"{1 / ratio:.1f} times slower"
    print(f"| {work} | {ours} | {peer}: {theirs} | {'' if theirs.finished else 'over '}{verdict} |", flush=True)


def main(names: list[str]) -> None:
    cases = {case.__name__: case for case in (saint, saint_large, start_up, tspm, saint_wy, imports, real_imports)}
    print("| work | ours | the peer | ours is |\n|---|---|---|---|")
    for name in names or cases:
        with tempfile.TemporaryDirectory() as folder:
            cases[name](Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
