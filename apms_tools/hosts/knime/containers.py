"""Zip and PNG files that are the same bytes everywhere. Neither is compressed, because zlib's builds differ."""

import io
import struct
import zlib
from collections.abc import Mapping, Sequence
from zipfile import ZipFile, ZipInfo

_UNIX = 3


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Scripts, which start with ``#!``, are executable."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = ZipInfo(name)
            entry.create_system = _UNIX
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, content)
    return buffer.getvalue()


def icon(rows: Sequence[int]) -> bytes:
    """A PNG of 16 x 16 pixels, black where a row's bit is set and else transparent."""
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", 16, 16, 1, 3, 0, 0, 0),
        b"PLTE": bytes(6),
        b"tRNS": b"\x00",
        b"IDAT": zlib.compress(b"".join(struct.pack(">BH", 0, row) for row in rows), level=0),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        for kind, body in chunks.items()
    )
