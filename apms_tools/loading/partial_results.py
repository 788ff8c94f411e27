"""Any inputs as a partial result, which needs no design and is merged with others later."""

from collections.abc import Sequence
from pathlib import Path

from apms_tools.formats import readers
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.searches.evidence_table import Partial
from apms_tools.loading.gathering import gather
from apms_tools.loading.input_files import read_detections
from apms_tools.study.design import Design


def read_as_partial(paths: Sequence[Path], options: ReadOptions, design: Design | None = None) -> Partial:
    """Of any inputs, tables of proteins by runs among them."""
    tables = [path for path in paths if readers.recognise(path, options) != readers.IDENTIFICATIONS]
    partial = gather([path for path in paths if path not in tables], options)
    return Partial(partial.searches, partial.tables + [read_detections([path], options, design) for path in tables])
