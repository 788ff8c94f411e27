"""Outputs that appear whole or not at all.

Each is written to a file without a name, or else into a hidden folder beside its destination, and all get their
names once all are complete.
"""

import os
import shutil
import sys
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
                if not place.exists() or not place.stat().st_mtime:
                    raise RuntimeError(f"-{name} was requested but not written")
            # Whatever can still fail comes before the first earlier result is replaced.
            files = {places[name]: path for name, path in destinations.items() if not _is_stream(path)}
            ready = {_made_ready(place, path, cleanup): path for place, path in files.items()}
            for name, path in destinations.items():
                if places[name] not in files:
                    with places[name].open("rb") as source, path.open("ab") as target:
                        shutil.copyfileobj(source, target)
            for place, path in ready.items():
                place.replace(path.resolve())
        except OSError as error:
            if not destinations:
                raise
            names = ", ".join(map(str, destinations.values()))
            raise OutputError(
                f"Could not write {names}: {error.strerror or error}. Check the free space and permissions."
            ) from error


def _stage(path: Path, cleanup: ExitStack) -> Path:
    try:
        if path.is_dir():
            raise OutputError(f"{path} is a folder, but an output is a file. Add the name of the file to write.")
        if path.exists() and not os.access(path, os.W_OK):
            raise OutputError(f"{path} is write-protected. Name another file.")
        if _is_stream(path):
            return _hidden_folder(None, cleanup) / path.name
        return _nameless_file(path, cleanup) or _hidden_folder(path.resolve().parent, cleanup) / path.name
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {error.strerror}. Its folder must exist and be writable.") from error


def _hidden_folder(parent: Path | None, cleanup: ExitStack) -> Path:
    return Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix=".apms-unfinished-", dir=parent)))


def _nameless_file(path: Path, cleanup: ExitStack) -> Path | None:
    """A link to a file on the destination's disk that vanishes with the process, where the system has such."""
    if sys.platform != "linux":
        return None
    try:
        descriptor = os.open(path.resolve().parent, os.O_TMPFILE | os.O_RDWR, 0o666)
        cleanup.callback(os.close, descriptor)
        link = _hidden_folder(None, cleanup) / path.name
        link.symlink_to(f"/proc/self/fd/{descriptor}")
        os.utime(link, (0, 0))  # shows whether the tool has written it
    except OSError:
        return None
    return link


def _made_ready(place: Path, destination: Path, cleanup: ExitStack) -> Path:
    """The finished file, on the disk, under a name that can be renamed to the destination."""
    if place.is_symlink():
        nameless, place = place.readlink(), _hidden_folder(destination.resolve().parent, cleanup) / place.name
        try:
            # Python follows the link only when it is given a descriptor, which an absolute path then ignores.
            os.link(nameless, place, src_dir_fd=int(nameless.name), follow_symlinks=True)
        except OSError:
            shutil.copyfile(nameless, place)
    with place.open("r+b") as stream:
        os.fsync(stream.fileno())  # a full disk may only show now
    if destination.exists():
        shutil.copymode(destination, place)
    return place


def _is_stream(path: Path) -> bool:
    """A device or a pipe, which must be written to and not replaced."""
    return path.as_posix().startswith(("/dev/std", "/dev/fd/")) or (path.exists() and not path.is_file())


def _identity(path: Path) -> object:
    """The same for two names of one file, be they links or differ in case."""
    if path.exists() and (status := path.stat()).st_ino:
        return status.st_dev, status.st_ino
    return os.path.normcase(path.resolve())
