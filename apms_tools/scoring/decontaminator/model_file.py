"""Decontaminator's model file.

{"format": "apms-tools Decontaminator model", "version": 1, "measure": "score",
 "threshold": 20, "max_value": 1000, "neighbours": 10,
 "controls": {"CTRL_1": {"control_group": "", "values": {"P60709": 210.0, ...}}, ...}}
"""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from apms_tools.formats.model_file import ModelFormat, field
from apms_tools.scoring.decontaminator.grid import Grid
from apms_tools.scoring.decontaminator.model import Model
from apms_tools.study.assembly import build_study
from apms_tools.study.design import Design

_FORMAT = ModelFormat("Decontaminator", 1)
_LARGEST_GRID = 4000


def write_model(model: Model, path: Path) -> None:
    study, controls = model.controls, {}
    for index, (run, group) in enumerate(zip(study.runs["run"], study.runs["control_group"], strict=True)):
        rows = study.rows_of(np.array([index]))
        preys, values = study.preys["prey"].iloc[study.prey_index[rows]], study.column("value")[rows]
        controls[run] = {"control_group": group, "values": dict(zip(preys, values.tolist(), strict=True))}
    _FORMAT.write({"measure": study.measure, **asdict(model.grid), "controls": controls}, path)


def read_model(path: Path) -> Model:
    return _FORMAT.read(path, _build)


def _build(content: dict[str, Any]) -> Model:
    max_value = field(content, "max_value", int, minimum=2, maximum=_LARGEST_GRID)
    threshold = field(content, "threshold", int, minimum=1, maximum=max_value - 1)
    grid = Grid(threshold, max_value, field(content, "neighbours", int, minimum=1, maximum=2**31))
    runs, rows = [], []
    for index, (run, control) in enumerate(sorted(field(content, "controls", dict).items())):
        runs.append((run, "control", "control", field(control, "control_group", str)))
        values = field(control, "values", dict)
        rows += [(index, prey, field(values, prey, float, minimum=0)) for prey in values]
    if not rows:
        raise ValueError("its controls hold no values")
    design = Design.of("The model", pd.DataFrame(runs, columns=["run", "bait", "role", "control_group"]))
    detections = pd.DataFrame(rows, columns=["run_index", "prey", "value"])
    return Model(build_study(field(content, "measure", str), design.runs(), detections), grid)
