"""The executables: each module named after a tool declares its ``TOOL``.

Nothing heavy is imported at the top of a module, so that ``--help`` is instant.
"""

from importlib import import_module
from pathlib import Path
from types import ModuleType

from apms_tools.framework import Tool


def tool_module(name: str) -> ModuleType:
    """By the name of its file, so that a new tool need be listed nowhere."""
    return import_module(f"{__name__}.{name}")


def all_tools() -> list[Tool]:
    names = sorted(path.stem for path in Path(__file__).parent.glob("*.py") if path.name[0].isupper())
    return [tool_module(name).TOOL for name in names]
