"""The checks that an XML input passes before another library sees it. No entity is resolved, and nothing fetched."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from lxml import etree

from apms_tools.errors import CorruptInputError
from apms_tools.formats.streams import open_input

_GUARDS: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False}


def is_xml(path: Path) -> bool:
    """By its first character, in any encoding."""
    with open_input(path) as stream:
        return stream.read(4096).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def root_name(path: Path) -> str:
    """The name of the outermost element, which tells the format."""
    with _explained(path), open_input(path) as stream:
        _, root = next(etree.iterparse(stream, events=("start",), **_GUARDS))
        if root.getroottree().docinfo.internalDTD is not None:
            raise CorruptInputError(f"{path} declares a document type, which no search result does. Export it again.")
        return local_name(root)


def check_well_formed(path: Path, *, only_start: bool = False) -> None:
    """Read to the end, or the first 2 MB, keeping nothing. libxml2's limits apply: 256 levels, 10 MB for one value."""
    with _explained(path), open_input(path) as stream, suppress(_EnoughError):
        source: Any = _Start(stream) if only_start else stream
        etree.parse(source, etree.XMLParser(target=_Nothing(), **_GUARDS))  # type: ignore[arg-type]


def elements(path: Path, *names: str) -> Iterator[etree._Element]:
    """The elements of these names, in any namespace, each emptied once it has been seen."""
    with _explained(path), open_input(path) as stream:
        for _, element in etree.iterparse(stream, tag=[f"{{*}}{name}" for name in names], **_GUARDS):
            yield element
            element.clear()


def local_name(element: etree._Element) -> str:
    return element.tag.rpartition("}")[2]


def number_in(value: Any) -> float:
    """NaN for what is no number."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan


def is_set(flag: object) -> bool:
    return flag in (1, "1", "true")


class _EnoughError(Exception):
    pass


class _Start:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def read(self, size: int) -> bytes:
        if self._stream.tell() > 2**21:
            raise _EnoughError
        return self._stream.read(size)


class _Nothing:
    def close(self) -> None:
        pass


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (etree.XMLSyntaxError, OSError) as error:
        fault = " ".join(str(getattr(error, "msg", error)).split())
        if "XML_PARSE_HUGE" in fault:
            fault = "it is past the limits of 256 levels of nesting and 10 MB for one value"
        raise CorruptInputError(
            f"{path} is cut off, or is not sound XML: {fault}. Copy it again, or repeat the step that wrote it."
        ) from error
