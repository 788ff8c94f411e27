"""MSpresso's model file.

{"format": "apms-tools MSpresso model", "version": 1,
 "curve": [{"quantile": 0.025, "share": 0.11}, ...],
 "regression": {"score_type": "probability", "intercept": -1.2, "slope": 2.4},
 "share_without_mrna": 0.04}

The last field is optional.
"""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from apms_tools.formats.model_file import ModelFormat, field
from apms_tools.mspresso.model import Curve, Model, Regression

_FORMAT = ModelFormat("MSpresso", 1)


def write_model(model: Model, path: Path) -> None:
    points = [{"quantile": q, "share": m} for q, m in zip(model.curve.quantiles, model.curve.shares, strict=True)]
    content: dict[str, Any] = {"curve": points, "regression": model.regression and asdict(model.regression)}
    if model.share_without_mrna is not None:
        content["share_without_mrna"] = model.share_without_mrna
    _FORMAT.write(content, path)


def read_model(path: Path) -> Model:
    return _FORMAT.read(path, _build)


def _build(content: dict[str, Any]) -> Model:
    points = field(content, "curve", list)
    quantiles = [field(point, "quantile", float, minimum=0, maximum=1) for point in points]
    if not quantiles or quantiles != sorted(set(quantiles)):
        raise ValueError("'curve' needs points in rising order of 'quantile'")
    curve = Curve(tuple(quantiles), tuple(_share(point, "share") for point in points))
    without_mrna = _share(content, "share_without_mrna") if "share_without_mrna" in content else None
    if (fitted := content.get("regression")) is None:
        return Model(curve, None, without_mrna)
    intercept, slope = field(fitted, "intercept", float), field(fitted, "slope", float)
    return Model(curve, Regression(field(fitted, "score_type", str), intercept, slope), without_mrna)


def _share(content: Any, key: str) -> float:
    return field(content, key, float, minimum=1e-12, maximum=1 - 1e-12)
