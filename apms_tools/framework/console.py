"""Where a running tool's messages go: news to stdout, trouble to stderr, both to ``-log``."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from apms_tools.errors import OutputError
from apms_tools.messages import log

_PREFIXES = {logging.WARNING: "Warning: ", logging.ERROR: "Error: "}


class _Prefixed(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _PREFIXES.get(record.levelno, "") + super().format(record)


class _Terminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        stream = sys.stderr if record.levelno >= logging.WARNING else sys.stdout
        encoding = stream.encoding or "utf-8"
        line = self.format(record).encode(encoding, "backslashreplace").decode(encoding)
        with suppress(OSError):  # a closed pipe is no reason to lose the result
            print(line, file=stream, flush=True)


@contextmanager
def listening(handler: logging.Handler) -> Iterator[None]:
    level = log.level
    log.setLevel(min(level or logging.INFO, logging.INFO))
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)
        handler.close()


def terminal_handler() -> logging.Handler:
    handler = _Terminal()
    handler.setFormatter(_Prefixed())
    return handler


def file_handler(path: Path) -> logging.Handler:
    try:
        handler = logging.FileHandler(path, encoding="utf-8", errors="backslashreplace")
    except OSError as error:
        raise OutputError(
            f"Cannot write the log {path}: {error.strerror}. Its folder must exist and be writable."
        ) from error
    handler.setFormatter(_Prefixed("%(asctime)s %(message)s"))
    return handler
