"""Outputs that appear whole or not at all.

Each is written into a hidden folder beside its destination, and renamed once all are complete.
"""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from apms_tools.errors import OutputError, ParameterError
from apms_tools.framework.parameters import Parameter

# An unknown ending passes, as in OpenMS: Galaxy names every file *.dat.
_KNOWN_ENDINGS = frozenset(
    {"consensusxml", "csv", "fasta", "featurexml", "graphml", "html", "idxml", "ini", "json", "mzid"}
    | {"mzml", "mztab", "parquet", "pdf", "pepxml", "png", "protxml", "svg", "tsv", "xls", "xlsx"}
)


def check_ending(parameter: Parameter, path: Path) -> None:
    ending = path.name.lower().removesuffix(".gz").rpartition(".")[2]
    allowed = {each.lower() for each in parameter.formats}
    misleading = ending in _KNOWN_ENDINGS and ending not in allowed
    if misleading or (path.suffix.lower() == ".gz" and not any(each.endswith("gz") for each in allowed)):
        endings = " or ".join(f".{each}" for each in parameter.formats)
        raise ParameterError(f"-{parameter.name} cannot be written as {path.name}. End its name in {endings}.")


def check_distinct(outputs: Mapping[str, Path], inputs: Iterable[Path]) -> None:
    taken = {_identity(path): "an input" for path in inputs}
    for name, path in outputs.items():
        if _is_stream(path):
            continue
        identity = _identity(path)
        if identity in taken:
            raise ParameterError(f"-{name} would overwrite {path}, which is {taken[identity]}. Name another file.")
        taken[identity] = f"also given as -{name}"


@contextmanager
def staged(destinations: Mapping[str, Path]) -> Iterator[dict[str, Path]]:
    """Yield where to write each output, and move them all into place if the block succeeds."""
    with ExitStack() as cleanup:
        places = {name: _stage(path, cleanup) for name, path in destinations.items()}
        try:
            yield places
            for name, place in places.items():
                if not place.exists():
                    raise RuntimeError(f"-{name} was requested but not written")
                _flush(place)
            # Streams first: they can still fail, and renames hardly can.
            for name in sorted(places, key=lambda name: not _is_stream(destinations[name])):
                _deliver(places[name], destinations[name])
        except OSError as error:
            if not destinations:
                raise
            names = ", ".join(map(str, destinations.values()))
            raise OutputError(
                f"Could not write {names}: {error.strerror or error}. Check the free space and permissions."
            ) from error


def _stage(path: Path, cleanup: ExitStack) -> Path:
    if path.is_dir():
        raise OutputError(f"{path} is a folder. Name a file in it.")
    if path.exists() and not os.access(path, os.W_OK):
        raise OutputError(f"{path} is write-protected. Name another file.")
    beside = None if _is_stream(path) else path.resolve().parent
    try:
        folder = tempfile.TemporaryDirectory(prefix=".apms-unfinished-", dir=beside)
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {error.strerror}. Its folder must exist and be writable.") from error
    return Path(cleanup.enter_context(folder)) / path.name


def _flush(place: Path) -> None:
    # A full disk may only show now, before an earlier result is replaced.
    with place.open("r+b") as stream:
        os.fsync(stream.fileno())


def _deliver(place: Path, destination: Path) -> None:
    if _is_stream(destination):
        with place.open("rb") as source, destination.open("ab") as target:
            shutil.copyfileobj(source, target)
        return
    if destination.exists():
        shutil.copymode(destination, place)
    place.replace(destination.resolve())


def _is_stream(path: Path) -> bool:
    """A device or a pipe, which must be written to and not replaced."""
    return path.as_posix().startswith(("/dev/std", "/dev/fd/")) or (path.exists() and not path.is_file())


def _identity(path: Path) -> object:
    """The same for two names of one file, be they links or differ in case."""
    if path.exists() and (status := path.stat()).st_ino:
        return status.st_dev, status.st_ino
    return os.path.normcase(path.resolve())
