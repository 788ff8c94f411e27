"""The table of readers, and telling the formats apart by content."""

import gzip
from pathlib import Path

from apms_tools.files import check_readable

STUDY = "study table"
IDENTIFICATIONS = "identifications"
TABLE_READERS = {"SAINT interaction file": "saint_files:read_interactions"}
"""Each takes one path and the ``ReadOptions``, and returns ``Detections``. Imported when needed."""


def recognise(path: Path) -> str:
    check_readable(path)
    with path.open("rb") as stream:
        start = stream.read(4096)
    if start.startswith(b"\x1f\x8b"):
        with gzip.open(path) as unpacked:
            start = unpacked.read(4096)
    if start.startswith(b"PAR1") or b"\tmeasure\t" in start.partition(b"\n")[0]:
        return STUDY
    if start.lstrip().startswith((b"<", b"MTD", b"COM")):
        return IDENTIFICATIONS
    return "SAINT interaction file"
