"""What the tests share: where the data is, and small builders."""

import os
import shutil
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from apms_tools.study.assembly import assemble
from apms_tools.study.design import Design
from apms_tools.study.detections import Detections

ROOT = Path(__file__).parent.parent
DATA = ROOT / "test_data"
BIN = Path(sys.executable).parent


def unavailable(reason):
    """Skip for want of something outside the repository, which CI must have."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def public(name):
    path = ROOT.parent / "shared" / "public" / name
    if not path.exists():
        unavailable(f"needs the public data in ../shared/public/{name}")
    return path


def program(name):
    return shutil.which(name) or unavailable(f"needs the program {name}")


def words(options):
    """``in_=[a, b], force=True, filter__method="iqr"`` as ``-in a b -force -filter:method iqr``."""
    line = []
    for name, value in options.items():
        values = [] if value is True else value if isinstance(value, list | tuple) else [value]
        line += ["-" + name.rstrip("_").replace("__", ":"), *map(str, values)]
    return line


def call(tool, **options):
    """Run a tool in this process, and return its exit code."""
    return import_module(f"apms_tools_cli.{tool}").TOOL(words(options))


def run(tool, **options):
    """Run a tool that must succeed, and return the table in its -out, if it has one."""
    assert call(tool, **options) == 0
    return read(options["out"]) if str(options.get("out")).endswith((".tsv", ".tsv.gz")) else None


def read(path):
    """Read a table as a user's script would."""
    names = dict.fromkeys(["run", "bait", "prey", "gene"], str)
    return pd.read_csv(path, sep="\t", dtype=names, keep_default_na=False, na_values=[""], low_memory=False)


def write(path, *lines):
    """Write a small table; spaces in the lines stand for tabs, and ``_`` alone for an empty cell."""
    rows = ("\t".join("" if cell == "_" else cell for cell in line.split()) for line in lines)
    path.write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")
    return path


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def saint_inputs(folder):
    return {"in_": folder / "inter.txt", "design": folder / "bait.txt", "preys": folder / "prey.txt"}


def study_of(values, baits, *, measure="count", **design):
    """A study from ``{prey: [value in each run]}``. ``baits`` names each run's bait, None for a control.

    Runs are called r00, r01, ..., so the study keeps their order.
    """
    runs = [f"r{number:02}" for number in range(len(baits))]
    roles = ["control" if bait is None else "bait" for bait in baits]
    planned = pd.DataFrame({"run": runs, "bait": [bait or "ctrl" for bait in baits], "role": roles, **design})
    rows = pd.DataFrame(
        {
            "source": runs * len(values),
            "prey": np.repeat(list(values), len(runs)),
            "value": np.array(list(values.values()), float).ravel(),
        }
    )
    return assemble(Detections("the test", measure, runs, rows), Design.of("the test", planned))
