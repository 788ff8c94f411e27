"""APMSAnnotate on simulated files with the layout and size of the whole of BioGRID, and of STRING for human.

python -m benchmarks.large_databases
"""

import gzip
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.timing import timed, tool

_RECORDS, _PROTEINS, _TAXA = 2_900_000, 90_000, (9606, 9606, 10090, 559292, 7227)
_LINKS, _STRING_PROTEINS, _ALIASES = 13_700_000, 19_700, 200
_BAITS = 20
_SIDED = ("Entrez Gene", "BioGRID ID", "Systematic Name", "Official Symbol", "Synonyms")
_TAB3 = (
    "#BioGRID Interaction ID",
    *(f"{name} Interactor {side}" for name in _SIDED for side in "AB"),
    *("Experimental System", "Experimental System Type", "Author", "Publication Source"),
    *(f"Organism ID Interactor {side}" for side in "AB"),
    *("Throughput", "Score", "Modification", "Qualifications", "Tags", "Source Database"),
    *(f"{name} Accessions Interactor {side}" for side in "AB" for name in ("SWISS-PROT", "TREMBL", "REFSEQ")),
    *(f"Ontology Term {name}" for name in ("IDs", "Names", "Categories", "Qualifier IDs", "Qualifier Names", "Types")),
    *(f"Organism Name Interactor {side}" for side in "AB"),
)


def _symbol(protein: int) -> str:
    """The study's names belong to the first organism, and the baits are among its busiest proteins."""
    number, organism = divmod(protein, len(_TAXA))
    return f"OTHER{protein}" if organism else f"BAIT{number + 1:02}" if number < _BAITS else f"GENE{number:04}"


def _pairs(size: int, proteins: int) -> Iterator[tuple[int, int]]:
    rng = np.random.default_rng(1)
    for _ in range(size // 100_000):
        yield from map(tuple, (proteins * rng.random((100_000, 2)) ** 1.5).astype(int).tolist())


def _biogrid() -> Iterator[str]:
    accessions = [
        f"P{each % 99_999:05}\tA0A{each:07}|B4D{each % 999:03}\t" + "|".join(f"NP_{each:06}{n}" for n in range(5))
        for each in range(_PROTEINS)
    ]
    symbols = list(map(_symbol, range(_PROTEINS)))
    yield "\t".join(_TAB3) + "\n"
    for number, (a, b) in enumerate(_pairs(_RECORDS, _PROTEINS)):
        system = "Negative Genetic\tgenetic" if number % 3 == 0 else "Affinity Capture-MS\tphysical"
        yield (
            f"{number}\t{a}\t{b}\t{a}\t{b}\t-\t-\t{symbols[a]}\t{symbols[b]}\tOLD{a}|ALT{a}|ORF{a}\tOLD{b}|ALT{b}|ORF{b}\t"
            f"{system}\tSimulated (2020)\tPUBMED:{number % 80_000}\t{_TAXA[a % 5]}\t{_TAXA[b % 5]}\tHigh Throughput\t"
            f"0.99\t-\t{'A simulated remark on the experiment. ' * 4}\t-\tBIOGRID\t{accessions[a]}\t{accessions[b]}\t"
            "-\t-\t-\t-\t-\t-\tSimulated organism\tSimulated organism\n"
        )


def _links() -> Iterator[str]:
    yield "protein1 protein2 combined_score\n"
    for number, (a, b) in enumerate(_pairs(_LINKS, _STRING_PROTEINS)):
        yield f"9606.ENSP{a:011} 9606.ENSP{b:011} {150 + number % 250 if number % 7 else 400 + number % 600}\n"


def _aliases() -> Iterator[str]:
    yield "#string_protein_id\talias\tsource\n"
    for each in range(_STRING_PROTEINS):
        yield f"9606.ENSP{each:011}\t{_symbol(each * len(_TAXA))}\tEnsembl_HGNC_symbol\n"
        yield from (f"9606.ENSP{each:011}\tX{each}_{n}\tUniProt_DR_PDB\n" for n in range(_ALIASES))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        timed(tool(f"APMSSimulate -baits {_BAITS} -contaminants 3000 -out study.tsv"), folder)
        timed(tool("APMSPipeline -in study.tsv -out scores.tsv"), folder)
        with (biogrid := folder / "biogrid.txt").open("w") as stream:
            stream.writelines(_biogrid())
        with zipfile.ZipFile(folder / "biogrid.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(biogrid, biogrid.name)
        for file, lines in (("links.gz", _links()), ("aliases.gz", _aliases())):
            with gzip.open(folder / file, "wt", compresslevel=1) as packed:
                packed.writelines(lines)
        print(f"BioGRID: {_RECORDS:,} records, {biogrid.stat().st_size / 1e9:.2f} GB. STRING: {_LINKS:,} links.")
        for files in ("biogrid.txt", "biogrid.zip", "links.gz aliases.gz"):
            timing = timed(
                tool(f"APMSAnnotate -in study.tsv -in_scores scores.tsv -known {files} -out out.tsv"), folder
            )
            known = (
                (folder / "out.tsv").read_text().count("\ttrue\tAffinity" if "biogrid" in files else "\ttrue\tSTRING")
            )
            print(f"{files}: {timing}, {known:,} known pairs", flush=True)


if __name__ == "__main__":
    main()
