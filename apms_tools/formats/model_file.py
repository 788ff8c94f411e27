"""Stored models: JSON that names its format and version, and holds nothing but data.

{"format": "apms-tools MSpresso model", "version": 1, ...}
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from apms_tools.errors import CorruptInputError, IncompatibleDataError
from apms_tools.files import check_readable

T = TypeVar("T")


@dataclass(frozen=True)
class ModelFormat:
    method: str
    version: int
    """Raise it with any change that an older reader would misread, and keep reading the older ones."""

    @property
    def name(self) -> str:
        return f"apms-tools {self.method} model"

    def write(self, content: Mapping[str, Any], path: Path) -> None:
        text = json.dumps({"format": self.name, "version": self.version, **content}, indent=1, allow_nan=False)
        path.write_text(text + "\n", encoding="utf-8", newline="\n")

    def read(self, path: Path, build: Callable[[dict[str, Any]], T]) -> T:
        """``build`` makes the model of the content, and raises ValueError for what is wrong with it."""
        check_readable(path)
        remedy = f"Give a file written by {self.method}Score -out_model."
        try:
            content = json.loads(path.read_bytes())
        except (ValueError, RecursionError) as error:
            raise CorruptInputError(f"{path} is not JSON, or is cut short ({error}). {remedy}") from error
        found = content.get("format") if isinstance(content, dict) else None
        if found != self.name:
            held = f", but '{found[:80]}'" if isinstance(found, str) else ""
            raise IncompatibleDataError(f"{path} is not of the format '{self.name}'{held}. {remedy}")
        try:
            if (version := field(content, "version", int, minimum=1)) > self.version:
                raise IncompatibleDataError(
                    f"{path} is a model of version {version}, and this release reads up to version {self.version}. "
                    "Update apms-tools, or build the model again."
                )
            return build(content)
        except ValueError as error:
            raise CorruptInputError(f"{path} is damaged: {error}. {remedy}") from error


def field(content: Any, key: str, kind: type[T], *, minimum: float = -1e300, maximum: float = 1e300) -> T:
    """``content[key]``, checked. A whole number will do for a float; NaN and infinity will not."""
    value: Any = content.get(key) if isinstance(content, dict) else None
    if type(value) not in ((int, float) if kind is float else (kind,)):
        raise ValueError(f"'{key}' is missing or of the wrong type")
    if kind in (int, float) and not minimum <= value <= maximum:
        raise ValueError(f"'{key}' is out of range")
    return cast(T, float(value) if kind is float else value)
