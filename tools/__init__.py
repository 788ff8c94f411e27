"""The executables: each module named after a tool declares its ``TOOL``.

Nothing heavy is imported at the top of a module, so that ``--help`` is instant.
"""

import pkgutil
from importlib import import_module

from apms_tools.framework import Tool


def all_tools() -> list[Tool]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name[0].isupper())
    return [import_module(f"{__name__}.{name}").TOOL for name in names]
