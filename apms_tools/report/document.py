"""The report for print. This lists its blocks, and Typst sets them by ``assets/document.typ``.

Every name reaches Typst as a string in JSON, so none is ever read as markup.
"""

import json
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import matplotlib
import numpy as np
import typst
from matplotlib.ft2font import FT2Font

from apms_tools import __version__
from apms_tools.messages import counted, listed, log
from apms_tools.report import summaries, wording
from apms_tools.report.contents import Contents
from apms_tools.report.figures import Drawing
from apms_tools.report.figures.canvas import COLUMN, FONTS
from apms_tools.report.names import prey_label, set_label
from apms_tools.report.page import asset
from apms_tools.report.pairs import pair_list
from apms_tools.report.payload import Data, formatted
from apms_tools.report.results import Result
from apms_tools.report.summaries import Summary

_MOST_ROWS = 6000
_MOST_ROWS_OF_A_BAIT = 150
"""The tables of preys take up to two pages each, and a hundred in all."""
_BEST_WITHOUT_CALLS = 15
_MOST_VALUES = 6


def write_pdf(path: Path, contents: Contents, drawings: Sequence[Drawing]) -> None:
    document = {
        "title": wording.title(contents),
        "subtitle": wording.subtitle(contents),
        "counts": {name: f"{count:,}" for name, count in wording.counts(contents).items()},
        "maker": f"apms-tools {__version__}",
        "fonts": FONTS,
        "blocks": list(_Blocks(contents, drawings)),
    }
    text = json.dumps(document, ensure_ascii=False)
    bundled = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    fonts = typst.Fonts(include_embedded_fonts=False, font_paths=[str(bundled)])
    _warn_of_missing_letters(text, fonts)
    with tempfile.TemporaryDirectory() as folder:
        files = {"document.typ": asset("document.typ").encode(), "document.json": text.encode()}
        for name, content in (files | {f"{number}.svg": each.svg for number, each in enumerate(drawings)}).items():
            (Path(folder) / name).write_bytes(content)
        pdf = typst.Compiler(Path(folder) / "document.typ", font_paths=fonts).compile(pdf_tags=False)
    assert isinstance(pdf, bytes)
    path.write_bytes(pdf)


def _warn_of_missing_letters(text: str, fonts: typst.Fonts) -> None:
    missing = {letter for letter in set(text) if not letter.isascii() and letter.isprintable()}
    for file in sorted({font.path for font in fonts.fonts() if font.path and "LastResort" not in font.path}):
        if missing:
            font = FT2Font(file)
            missing = {letter for letter in missing if not font.get_char_index(ord(letter))}
    if missing:
        log.warning(
            f"No font on this computer has the letters {listed(sorted(missing))}, so the PDF shows boxes for them. "
            "Install one that does, such as Noto Sans CJK. The page and the SVG files keep the letters."
        )


class _Blocks:
    """In the order of the page's sections."""

    def __init__(self, contents: Contents, drawings: Sequence[Drawing]) -> None:
        self.contents, self.captions = contents, wording.captions(contents)
        self.unused = dict(enumerate(drawings))

    def __iter__(self) -> Iterator[Data]:
        contents, data = self.contents, self.contents.data
        if contents.warnings:
            yield _text("warning", f"See the {counted(len(contents.warnings), 'warning')} under 'Whether to trust it'.")
        if contents.results:
            yield from self._pairs("What was found", contents.results[:1])
        if contents.comparisons:
            yield from self._pairs("What changed", contents.comparisons)
            yield from self._figures("profile")
        yield _text("section", "Whether to trust it")
        yield from (_text("warning", sentence) for _, sentence in contents.warnings)
        yield from (_text(*verdict) for verdict in wording.verdicts(contents))
        if "calls" not in data["null"]:
            yield _text("note", data["null"]["sentence"])
        yield _text("heading", "The design, as understood")
        yield _table(summaries.design(contents), wide="Runs")
        yield from (_text("caption", line) for line in summaries.control_groups(contents))
        yield from self._figures("depth", "correlation", "components", "null")
        yield _text("heading", "Runs")
        yield _table(_runs(data), wide="")
        if data["overview"]:
            yield _text("section", "The whole picture")
            yield from self._figures("heatmap", "dots", "network")
        if data["agreement"] or data["diagnostics"]:
            yield _text("section", "Inside the analysis")
        if data["agreement"]:
            yield _text("heading", self.captions["agreement"].title)
            yield _table(summaries.agreement(contents), wide="")
            yield _text("caption", self.captions["agreement"].text)
        yield from self._figures(*dict.fromkeys(each.kind for each in self.unused.values()))
        yield _text("section", "Methods")
        yield _text("paragraph", contents.methods["paragraph"])
        for number, each in enumerate(contents.methods["references"], 1):
            yield _text("caption", f"[{number}] {each.text} doi:{each.doi}")
        yield _text("caption", contents.methods["reminder"])

    def _pairs(self, section: str, results: Sequence[Result]) -> Iterator[Data]:
        contents, baits = self.contents, summaries.listed_baits(self.contents, results)
        yield _text("section", section)
        yield from (_text("note", note) for note in dict.fromkeys(n for r in results for n in wording.notes_on(r)))
        if len(baits) > 1:
            yield _table(summaries.calls(contents, results), wide="Strongest")
        for result, bait in baits:
            rows = result.rows_of(bait)
            called = result.significant[rows]
            wanted = called if (called & ~result.own[rows]).any() else np.arange(len(rows)) < _BEST_WITHOUT_CALLS
            wanted = wanted & ~result.own[rows]
            shown = np.append(
                rows[result.own[rows]], rows[wanted][: min(_MOST_ROWS // len(baits), _MOST_ROWS_OF_A_BAIT)]
            )
            pairs = pair_list(result, bait, shown, None)
            yield _text("heading", pairs["name"])
            yield from (_text("warning", sentence) for sentence in contents.warnings_of(bait))
            captions = {"volcano": wording.Caption("Volcano plot", _volcano_caption(pairs))}
            yield from self._figures("volcano", "sets", "enrichments", subject=pairs["name"], captions=captions)
            if len(shown):
                yield _table(_preys(contents, result, pairs, shown), wide="Set" if "sets" in pairs else "")
                yield _text("caption", _table_caption(contents, pairs, int(result.interactors[shown].sum())))

    def _figures(
        self, *kinds: str, subject: str | None = None, captions: dict[str, wording.Caption] | None = None
    ) -> Iterator[Data]:
        """Rows of one wide figure or two narrow ones. Of a subject, only the first of each kind is taken."""
        row: list[Data] = []
        for kind in kinds:
            numbers = [n for n, each in self.unused.items() if each.kind == kind and subject in (None, each.subject)]
            for place, number in enumerate(numbers if subject is None else numbers[:1]):
                drawing, (title, text) = self.unused.pop(number), (self.captions | (captions or {}))[kind]
                if kind == "heatmap" and drawing.subject:
                    title = f"{title}: {drawing.subject}"
                elif place:
                    text = ""
                is_wide = drawing.width > COLUMN + 1
                if row and (is_wide or len(row) == 2 or row[0]["wide"]):
                    yield {"kind": "figures", "figures": row}
                    row = []
                row.append({"file": f"{number}.svg", "wide": bool(is_wide), "title": title, "text": text})
        if row:
            yield {"kind": "figures", "figures": row}


def _text(kind: str, text: str) -> Data:
    return {"kind": kind, "text": text}


def _table(summary: Summary, *, wide: str) -> Data:
    """The column ``wide`` takes the room that is left. Without one, the table is as narrow as it can be."""
    return {"kind": "table", "wide": wide, **summary._asdict()}


def _volcano_caption(pairs: Data) -> str:
    called = counted(pairs["calls"], "significant change" if "reference" in pairs else "interactor")
    sentences = [f"{called} among " * pairs["hasCalls"] + f"{counted(pairs['scored'], 'scored prey')}."]
    return " ".join([*sentences, "The strongest are labelled, as far as there is room.", pairs.get("recovery", "")])


def _table_caption(contents: Contents, pairs: Data, calls: int) -> str:
    if not pairs["calls"]:
        which = "None is called, so these are the best-scoring preys. "
    else:
        which = f"The best {calls:,} of {pairs['calls']:,}; the table of scores has all. " * (calls < pairs["calls"])
    return f"{which}A run's value is its raw {contents.data['quantity']}."


def _preys(contents: Contents, result: Result, pairs: Data, rows: np.ndarray) -> Summary:
    def numbers(key: str) -> list[str]:
        return [formatted(value) for value in pairs[key]]

    def in_runs(title: str, values: list[list[float]]) -> dict[str, list[str]]:
        if len(values) > _MOST_VALUES:
            return {f"{title}, mean": [formatted(mean) for mean in np.mean(values, axis=0)]}
        return {f"{title}, by run": [" | ".join(map(formatted, each)) for each in zip(*values, strict=True)]}

    study = contents.study
    texts = {
        "Prey": [
            prey_label(contents.prey_name(p)) + " (bait)" * (n in pairs["own"]) for n, p in enumerate(pairs["prey"])
        ],
        "Accession": [prey_label(contents.data["accessions"][prey]) for prey in pairs["prey"]],
    }
    if not any(contents.data["genes"][prey] not in ("", contents.data["accessions"][prey]) for prey in pairs["prey"]):
        del texts["Accession"]
    values = {"log2 fold change": [f"{change:.2f}" if change is not None else "" for change in pairs["change"]]}
    values |= {pairs["rate"]: numbers("evidence")} if pairs["rate"] else {"Score": numbers("score")}
    values |= in_runs("Bait", pairs["values"])
    if result.is_comparison:
        values |= in_runs("Reference", pairs["referenceValues"])
    elif len(controls := study.control_runs(pairs["bait"])):
        in_controls = study.matrix(result.pairs[1][rows], controls)
        values["Controls, mean"] = [formatted(mean) for mean in in_controls.mean(axis=1)]
    for other in [] if result.is_comparison else contents.results[1:]:
        called = np.isin(result.keys[rows], other.keys[other.significant])
        values |= {other.title: np.where(called, "yes", "").tolist()} if other.has_calls else {}
    if "frequency" in pairs:
        values["Contaminant frequency"] = ["" if share is None else f"{share:.0%}" for share in pairs["frequency"]]
    notes = {"Change": np.where(pairs["significant"], pairs["direction"], "").tolist()} if "direction" in pairs else {}
    if "known" in pairs:
        notes["Known"] = ["yes" * known for known in pairs["known"]]
    if "sets" in pairs:
        notes["Set"] = [set_label(names.partition(";")[0], 34) for names in pairs["sets"]]
    columns = texts | values | notes
    return Summary(list(columns), list(zip(*columns.values(), strict=True)), list(values))


def _runs(data: Data) -> Summary:
    runs = data["runs"]
    numbers = {
        f"Total {data['quantity']}": "total",
        "Preys": "preys",
        "Correlation with replicates": "correlation",
        "Bait's own protein": "own",
        "Its rank": "ownRank",
    }
    rows = [
        [
            runs["names"][run],
            data["baits"]["labels"][runs["bait"][run]] if runs["bait"][run] >= 0 else "control",
            *(formatted(runs[key][run]) for key in numbers.values()),
            runs["warning"][run] and f"{runs['warning'][run]}?",
        ]
        for run in runs["order"]
    ]
    return Summary(("Run", "Bait", *numbers, "Warning"), rows, list(numbers))
