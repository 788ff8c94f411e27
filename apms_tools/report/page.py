"""Putting the page together: its text, its data as JSON, and every script and style inline."""

import base64
import hashlib
import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

import jinja2
import pandas as pd

from apms_tools import __version__
from apms_tools.messages import counted, log
from apms_tools.pipeline import Plan
from apms_tools.quality.warnings import design_notes, findings
from apms_tools.report import trust
from apms_tools.report.agreement import agreement
from apms_tools.report.diagnostics import MOST_BAITS, diagnostics
from apms_tools.report.found import best_preys, found
from apms_tools.report.methods import Citations, methods
from apms_tools.report.overview import overview
from apms_tools.report.results import results_of, whole_plan
from apms_tools.study import Study

_SCRIPTS = ("figure", "table", "found", "trust", "overview", "diagnostics", "main")
_QUANTITIES = {"count": "spectral count", "intensity": "intensity", "score": "identification score"}


def write_report(
    path: Path,
    study: Study,
    scores: Sequence[pd.DataFrame],
    *,
    plan: Plan | None = None,
    citations: Citations | None = None,
    seed: int = 1,
    threads: int = 1,
) -> None:
    """``study`` is the one that the scorer saw, and the first table of ``scores`` is the main one.

    With the ``plan`` that made that table, the methods paragraph states its options and the null check repeats it.
    Without, both go by what the tables record.
    """
    study.require_baits("The report")
    results = results_of(study, scores, plan)
    main, doubts = results[0], findings(study)
    if doubts:
        log.warning(f"The report has {counted(len(doubts), 'warning')} about the runs. First: {doubts[0].sentence}")
    data = {
        "quantity": _QUANTITIES[study.measure],
        "found": found(results),
        "runs": trust.runs(study, doubts),
        "null": trust.null_outcome(main, whole_plan(main, plan), seed=seed, threads=threads),
        "overview": overview(main),
        "agreement": agreement(results),
        "diagnostics": diagnostics(results, plan, trust.compared_runs(study, doubts)),
    }
    scripts = [_plotly(), "\n".join(['"use strict";', *(_asset(f"{name}.js") for name in _SCRIPTS)])]
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"counted": counted, "commas": "{:,}".format}
    page = environment.from_string(_asset("page.html")).render(
        data,
        study=study,
        main=main,
        planned=plan is not None,
        findings=doubts,
        doubted={int(study.bait_of_run[run]) for finding in doubts for run in finding.runs},
        notes=list(design_notes(study)),
        design=trust.design(study),
        best=best_preys(main),
        methods=methods(results, plan, citations or {}),
        diagnosed_baits=MOST_BAITS,
        version=__version__,
        style=_asset("style.css"),
        scripts=scripts,
        policy=_policy(scripts),
        # With no "<" left in it, no name can end the element that holds it.
        json=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )
    path.write_bytes(page.encode("utf-8"))


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _plotly() -> str:
    return (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")


def _policy(scripts: Sequence[str]) -> str:
    """The browser is to run these scripts alone, and to fetch nothing."""
    digests = (base64.b64encode(hashlib.sha256(script.encode("utf-8")).digest()).decode() for script in scripts)
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests)
    return f"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'"
