"""Time and memory of importing a long report, beside a plain read of it by pyarrow.

    python -m benchmarks.long_report [ROWS]

The report is simulated, in DIA-NN's layout: 24 runs of 10,000 proteins, and by default 3 million rows (850 MB).
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from benchmarks.timing import timed, tool

RUNS = [f"{bait}_{replicate}" for bait in ("A", "B", "C", "D", "E", "GFP") for replicate in range(1, 5)]
PROTEINS = 10_000
_PRECURSORS_AT_ONCE = 5000
_Q_VALUES = ("Q.Value", "Global.Q.Value", "PG.Q.Value", "Global.PG.Q.Value")
_UNUSED = (
    "RT",
    "RT.Start",
    "RT.Stop",
    "iRT",
    "Predicted.RT",
    "Evidence",
    "CScore",
    "Ms1.Area",
    "IM",
    "iIM",
    "FWHM",
    "PEP",
)
_PLAIN_READS = {
    "report.tsv": "import pyarrow.csv as c; c.read_csv('report.tsv', parse_options=c.ParseOptions(delimiter='\\t'))",
    "report.parquet": "import pyarrow.parquet as p; p.read_table('report.parquet')",
}


def piece(rng: np.random.Generator, levels: np.ndarray, first: int, size: int) -> pa.Table:
    """Each precursor in every run. As in DIA-NN's order, a protein's precursors lie all over the file."""
    precursor, run = np.divmod(np.arange(first * len(RUNS), (first + size) * len(RUNS)), len(RUNS))
    protein = precursor % PROTEINS
    letters = rng.choice(list("ACDEFGHILMNPQSTVWY"), (size, 12))
    peptides = pa.array(["".join(row) + "K" for row in letters]).take(precursor - first)
    groups = pa.array([f"SIM{number:05}" for number in range(PROTEINS)]).take(protein)
    columns = {
        "File.Name": pa.array([f"D:/data/pull_downs/{name}.raw" for name in RUNS]).take(run),
        "Run": pa.array(RUNS).take(run),
        **dict.fromkeys(("Protein.Group", "Protein.Ids", "Genes"), groups),
        **dict.fromkeys(("PG.Quantity", "PG.Normalised", "PG.MaxLFQ"), levels[protein, run]),
        **dict.fromkeys(("Modified.Sequence", "Stripped.Sequence", "Precursor.Id"), peptides),
        **{name: rng.exponential(0.002, len(run)).round(7) for name in _Q_VALUES},
        **{name: rng.lognormal(3, 1, len(run)).round(5) for name in ("Precursor.Quantity", *_UNUSED)},
    }
    return pa.table(columns)


def write_reports(folder: Path, rows: int) -> None:
    rng = np.random.default_rng(1)
    levels = (rng.lognormal(15, 2, (PROTEINS, 1)) * rng.lognormal(0, 0.3, (PROTEINS, len(RUNS)))).round(1)
    precursors, schema = rows // len(RUNS), piece(rng, levels, 0, 1).schema
    unquoted = pyarrow.csv.WriteOptions(delimiter="\t", quoting_style="none", quoting_header="none")
    with (
        pyarrow.csv.CSVWriter(folder / "report.tsv", schema, write_options=unquoted) as text,
        pq.ParquetWriter(folder / "report.parquet", schema) as parquet,
    ):
        for first in range(0, precursors, _PRECURSORS_AT_ONCE):
            table = piece(rng, levels, first, min(_PRECURSORS_AT_ONCE, precursors - first))
            text.write_table(table)
            parquet.write_table(table)


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Written by a process of its own, because a child inherits its parent's peak memory.
        with ProcessPoolExecutor(1) as writer:
            writer.submit(write_reports, folder, rows).result()
        for report, plain_read in _PLAIN_READS.items():
            plain = timed([sys.executable, "-c", plain_read], folder, repeats=3)
            ours = timed(tool(f"APMSImport -in {report} -control_baits GFP -out study.tsv"), folder, repeats=3)
            size = (folder / report).stat().st_size / 1e6
            print(f"{report}, {rows:,} rows, {size:,.0f} MB: pyarrow {plain}; APMSImport {ours}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3_000_000)
