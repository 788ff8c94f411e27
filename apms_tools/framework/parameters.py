"""A parameter's declaration, and the conversion of typed text into its value."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from apms_tools.errors import ParameterError
from apms_tools.framework.suggestions import choice_hint
from apms_tools.messages import listed

_INT32 = 2**31


class Kind(StrEnum):
    """The values are the type names of OpenMS's parameter schema."""

    INPUT = "input-file"
    OUTPUT = "output-file"
    STRING = "string"
    INT = "int"
    DOUBLE = "double"
    FLAG = "bool"


@dataclass(frozen=True)
class Parameter:
    name: str
    """Sections are joined by colons: ``filter:method``."""
    kind: Kind
    description: str
    default: Any = None
    required: bool = False
    advanced: bool = False
    is_list: bool = False
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    formats: tuple[str, ...] = ()
    """File extensions, the usual one first. Saved workflows refer to them by position: only append."""
    since_version: str | None = None
    """The release that added it to a tool that was out already. Without it, KNIME rejects that tool's saved nodes."""

    def __post_init__(self) -> None:
        # KNIME drops, without a word, what breaks these rules.
        if not re.fullmatch(r"[a-z]\w*(:[a-z]\w*)*", self.name) or not self.description.isascii():
            raise ValueError(f"{self.name}: names are plain words, and descriptions are ASCII")
        if self.is_file and not self.formats:
            raise ValueError(f"{self.name}: a file parameter declares its formats")
        if self.since_version and (self.required or not re.fullmatch(r"\d+\.\d+\.\d+", self.since_version)):
            raise ValueError(f"{self.name}: since_version is three numbers, and only an optional parameter has one")

    def since(self, version: str) -> "Parameter":
        """The same parameter, as one that this release added. One that is newer still keeps its own version."""
        return replace(self, since_version=max(version, self.since_version or version, key=version_numbers))

    def is_newer_than(self, version: str) -> bool:
        return version_numbers(self.since_version) > version_numbers(version)

    @property
    def is_file(self) -> bool:
        return self.kind in (Kind.INPUT, Kind.OUTPUT)

    @property
    def unset(self) -> Any:
        """The value when the user gives none."""
        return list(self.default or ()) if self.is_list else self.default

    def parse(self, words: Sequence[str]) -> Any:
        if self.is_list:
            return [self._parse_one(word) for word in words]
        if len(words) != 1:
            raise ParameterError(
                f"-{self.name} takes one value, but is followed by {listed(words)}. "
                "If that is one name with spaces in it, put it in quotes."
            )
        return self._parse_one(words[0])

    def _parse_one(self, word: str) -> Any:
        if self.is_file:
            return Path(word)
        if self.kind in (Kind.INT, Kind.DOUBLE):
            return self._parse_number(word)
        allowed = ("true", "false") if self.kind is Kind.FLAG else self.choices
        if not allowed:
            return word
        spelled = {option.lower(): option for option in allowed}.get(word.lower())
        if spelled is None:
            raise ParameterError(
                f"-{self.name} cannot be '{word}'.{choice_hint(word, allowed)} "
                f"The choices are {listed(allowed, most=99)}."
            )
        return spelled == "true" if self.kind is Kind.FLAG else spelled

    def _parse_number(self, word: str) -> float:
        whole = self.kind is Kind.INT
        try:
            number = int(word) if whole else float(word)
        except ValueError:
            number = math.nan
        if not (-_INT32 <= number < _INT32 if whole else math.isfinite(number)):
            wanted = f"a whole number no larger than {_INT32 - 1:,}" if whole else "a number such as 0.05"
            raise ParameterError(f"-{self.name} takes {wanted}, not '{word}'.")
        if self.minimum is not None and number < self.minimum:
            raise ParameterError(f"-{self.name} must be at least {self.minimum:g}, but is {word}.")
        if self.maximum is not None and number > self.maximum:
            raise ParameterError(f"-{self.name} must be at most {self.maximum:g}, but is {word}.")
        return number


def version_numbers(version: str | None) -> tuple[int, ...]:
    """For comparing releases. None comes before them all."""
    return tuple(map(int, version.split("."))) if version else ()


def as_text(value: object) -> str:
    """One value as an ini or a command line spells it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)


def input_file(
    name: str, description: str, formats: Sequence[str], *, required: bool = False, advanced: bool = False
) -> Parameter:
    return Parameter(name, Kind.INPUT, description, None, required, advanced, formats=tuple(formats))


def input_files(name: str, description: str, formats: Sequence[str], *, required: bool = False) -> Parameter:
    return replace(input_file(name, description, formats, required=required), is_list=True)


def output_file(name: str, description: str, formats: Sequence[str], *, required: bool = False) -> Parameter:
    return Parameter(name, Kind.OUTPUT, description, None, required, formats=tuple(formats))


def choice(name: str, description: str, choices: Sequence[str], *, advanced: bool = False) -> Parameter:
    """The first choice is the default."""
    return Parameter(name, Kind.STRING, description, choices[0], advanced=advanced, choices=tuple(choices))


def text(name: str, description: str, default: str | None = None, *, advanced: bool = False) -> Parameter:
    return Parameter(name, Kind.STRING, description, default, advanced=advanced)


def texts(name: str, description: str, default: Sequence[str] = (), *, advanced: bool = False) -> Parameter:
    return Parameter(name, Kind.STRING, description, tuple(default), advanced=advanced, is_list=True)


def flag(name: str, description: str, *, advanced: bool = False) -> Parameter:
    return Parameter(name, Kind.FLAG, description, False, advanced=advanced)


def integer(
    name: str,
    description: str,
    default: int | None = None,
    *,
    minimum: int | None = None,
    maximum: int | None = None,
    advanced: bool = False,
) -> Parameter:
    return Parameter(name, Kind.INT, description, default, advanced=advanced, minimum=minimum, maximum=maximum)


def real(
    name: str,
    description: str,
    default: float | None = None,
    *,
    minimum: float | None = None,
    maximum: float | None = None,
    advanced: bool = False,
) -> Parameter:
    return Parameter(name, Kind.DOUBLE, description, default, advanced=advanced, minimum=minimum, maximum=maximum)


def in_section(section: str, parameters: Iterable[Parameter]) -> list[Parameter]:
    """Another tool's parameters as advanced ones named ``-section:name``."""
    return [replace(each, name=f"{section}:{each.name}", advanced=True) for each in parameters]


def since(version: str, *parameters: Parameter) -> list[Parameter]:
    """Several parameters that this release added."""
    return [each.since(version) for each in parameters]


COMMON = (
    text("log", "Also add the messages to the end of this file", advanced=True),
    integer("debug", "Set this to 1 to see the details that a bug report needs", 0, minimum=0, advanced=True),
    integer("threads", "How many processor cores to use, or 0 for all. The result is the same", 1, minimum=0),
    flag("no_progress", "Show no progress bars", advanced=True),
    flag("force", "Go ahead even where the tool refuses an analysis as meaningless", advanced=True),
    flag("test", "Leave the time taken out of the messages, so that two runs print the same", advanced=True),
)
"""What every TOPP tool takes, in its ini as on its command line."""
