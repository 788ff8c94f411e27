"""The table of readers, and telling the formats apart by content."""

from pathlib import Path

from apms_tools.formats.streams import open_input, to_utf8

STUDY = "study table"
IDENTIFICATIONS = "identifications"
TABLE_READERS = {"SAINT interaction file": "saint_files:read_interactions"}
"""Each takes one path and the ``ReadOptions``, and returns ``Detections``. Imported when needed."""


def recognise(path: Path) -> str:
    with open_input(path) as stream:
        start = stream.read(4096)
    if start.startswith(b"PAR1"):
        import pyarrow.parquet as pq

        return IDENTIFICATIONS if "evidence_version" in pq.read_schema(path).names else STUDY
    start = to_utf8(start, path, partial=True)
    if start.lstrip().startswith((b"<", b"MTD", b"COM")) or b"evidence_version" in start:
        return IDENTIFICATIONS
    return STUDY if b"\tmeasure\t" in start.partition(b"\n")[0] else "SAINT interaction file"
