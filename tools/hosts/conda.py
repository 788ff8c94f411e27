"""The conda recipe, from pyproject.toml. Needs a checkout."""

import re
import tomllib
from pathlib import Path

import yaml

from apms_tools import __version__

from .. import all_tools

_HEADER = """\
# Written by make generate. This recipe has not been built, and the package is in no channel.
# To try it: conda build --channel conda-forge --channel bioconda packaging/conda
"""
_CONDA_NAMES = {"typst": "typst-py"}
"""On conda-forge, typst is the program without its Python binding."""


def generated_files() -> dict[str, bytes]:
    settings = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]
    python = f"python{project['requires-python']}"
    recipe = {
        "package": {"name": project["name"], "version": __version__},
        "source": {"path": "../.."},
        "build": {
            "number": 0,
            "noarch": "python",
            "script": "python -m pip install --no-deps --no-build-isolation .",
            "entry_points": [f"{name} = {target}" for name, target in project["scripts"].items()],
        },
        "requirements": {
            "host": _spelled([python, "pip", *settings["build-system"]["requires"]]),
            "run": _spelled([python, *project["dependencies"]]),
        },
        "test": {"commands": [f"{tool.name} --help" for tool in all_tools()]},
        "about": {"summary": project["description"], "license": project["license"], "license_file": "LICENSE"},
    }
    return {"packaging/conda/meta.yaml": (_HEADER + yaml.safe_dump(recipe, sort_keys=False)).encode("ascii")}


def _spelled(requirements: list[str]) -> list[str]:
    """conda wants lower case, and a space before the version."""
    spaced = (re.sub(r"(?=[<>=!~])", " ", each.lower(), count=1).partition(" ") for each in requirements)
    return [_CONDA_NAMES.get(name, name) + space + version for name, space, version in spaced]
