"""The figures of one bait or comparison: volcano plot, enriched sets, enrichment against enrichment, profiles."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.report.contents import Contents
from apms_tools.report.figures import canvas
from apms_tools.report.figures.canvas import (
    BLUE,
    COLUMN,
    GREY,
    INK,
    ORANGE,
    PALETTE,
    RED,
    SLATE,
    SMALL,
    TWO_COLUMNS,
    Entries,
)
from apms_tools.report.figures.labels import label_points
from apms_tools.report.names import prey_label, set_label
from apms_tools.report.payload import Data

_HIGHEST_EVIDENCE = 50
_MOST_LABELS = 25
_MOST_SETS = 10
_MOST_CONDITIONS = 40
_DASHED: Data = {"color": SLATE, "lw": 0.5, "ls": (0, (4, 3))}


def volcano(contents: Contents, pairs: Data) -> Figure:
    figure = canvas.sheet(COLUMN, 215)
    axes, rate = figure.add_subplot(), pairs["rate"]
    x = np.array(pairs["change"], float)
    y, off_scale = _heights(pairs)
    cutoff = [-np.log10(pairs["alpha"])] if pairs["alpha"] else []
    is_comparison = "reference" in pairs
    axes.set(
        xlim=_span(np.append(x, -x) if is_comparison else x, 0.06, 0.14), ylim=_span(np.append(y, cutoff), 0.03, 0.14)
    )
    axes.set_xlabel("log\u2082 fold change")
    axes.set_ylabel(f"\u2212log\u2081\u2080 {rate}" if rate else "Score")
    canvas.set_title(axes, _title(contents, pairs))
    entries: Entries = []
    for height in cutoff:
        entries.append((f"{rate} {pairs['alpha']:g}", axes.plot(axes.get_xlim(), [height] * 2, zorder=1, **_DASHED)[0]))
    if off_scale.any():
        entries.append(("Off the scale", canvas.key(SLATE, "^")))
    _draw_preys(axes, contents, pairs, np.column_stack([x, y]), entries, off_scale)
    return figure


def enrichments(contents: Contents, pairs: Data) -> Figure:
    figure = canvas.sheet(COLUMN, 215)
    axes, names = figure.add_subplot(), contents.data["baits"]["labels"]
    points = np.array([pairs["inReference"], pairs["inBait"]], float).T
    limits = _span(points, 0.06, 0.12)
    axes.set(xlim=limits, ylim=limits)
    axes.set_xlabel(canvas.printable(f"log\u2082 enrichment, {names[pairs['reference']]}"))
    axes.set_ylabel(canvas.printable(f"log\u2082 enrichment, {names[pairs['bait']]}"))
    canvas.set_title(axes, _title(contents, pairs))
    (diagonal,) = axes.plot(limits, limits, zorder=1, **_DASHED)
    _draw_preys(axes, contents, pairs, points, [("Equal enrichment", diagonal)], np.zeros(len(points), bool))
    return figure


def enriched_sets(contents: Contents, pairs: Data) -> Figure:
    """Each bar has the colour of its set in the volcano plot, and its name above it."""
    sets, coloured = pairs["enriched"], pairs.get("complexes", [])
    names = sets["set"][:_MOST_SETS]
    figure = canvas.sheet(COLUMN, 45 + 17 * len(names))
    axes, places = figure.add_subplot(), np.arange(len(names))
    lengths = -np.log10(np.maximum(sets["fdr"][:_MOST_SETS], 10.0**-_HIGHEST_EVIDENCE))
    axes.barh(places, lengths, 0.34, color=[PALETTE[coloured.index(n)] if n in coloured else GREY for n in names])
    for place, name in enumerate(names):
        share = f" ({sets['found'][place]:,} of {sets['detected'][place]:,})"
        text = canvas.fitted(set_label(name, 48), COLUMN - 15 - canvas.widest([share]), SMALL) + share
        axes.annotate(text, (0, place - 0.17), (2, 2), textcoords="offset points", size=SMALL, in_layout=False)
    axes.set(yticks=[], ylim=(len(names) - 0.6, -0.8), xlabel="\u2212log\u2081\u2080 FDR")
    canvas.set_title(axes, f"Enriched sets of {_title(contents, pairs)}")
    return figure


def profiles(contents: Contents, preys: Ints) -> Figure:
    """A panel for each prey, over the baits in their order. Counts stand as they are, and other measures logged."""
    study, data = contents.study, contents.data
    baits = contents.order[:_MOST_CONDITIONS].tolist()
    names = [data["baits"]["labels"][bait] for bait in baits]
    columns = int(np.clip(TWO_COLUMNS // (30 + 9 * len(baits)), 1, 4))
    rows = -(-len(preys) // columns)
    figure = canvas.sheet(TWO_COLUMNS, 85 * rows + canvas.widest(names) + 10)
    is_count, own = study.measure == "count", {data["baits"]["own"][bait] for bait in baits} - {-1}
    sides = [("With the bait", BLUE, [study.bait_runs(bait) for bait in baits])]
    if study.is_control.any():
        sides.append(("Its controls", GREY, [study.control_runs(bait) for bait in baits]))

    def levels(prey: int) -> Floats:
        values = study.matrix(np.array([prey]), np.arange(len(study.runs)))[0]
        return values if is_count else np.log10(np.where(values > 0, values, np.nan))

    for number, prey in enumerate(preys.tolist()):
        axes, values = figure.add_subplot(rows, columns, number + 1), levels(prey)
        recovered = levels(min(own)) if len(own) == 1 else values * np.nan
        low, high = _span(np.append(values, recovered), 0, 0, including=(0, 1) if is_count else ())
        floor = 0 if is_count else low - 0.2 * (high - low)
        for side, (_, color, groups) in reversed(list(enumerate(sides))):
            _draw_profile(axes, values, groups, floor, color, 0.12 * side)
        axes.plot([_mean(recovered[runs], np.nan) for runs in sides[0][2]], color=ORANGE, ls=":")
        ticks = [tick for tick in MaxNLocator(4, integer=high - low > 2).tick_values(low, high) if low <= tick <= high]
        marks = {float(tick): f"{tick:g}" for tick in ticks} | ({floor: "n.d."} if np.isnan(values).any() else {})
        axes.set_yticks(list(marks), list(marks.values()))
        canvas.name_ticks(axes, "x", names)
        axes.tick_params(labelbottom=number + columns >= len(preys))
        canvas.set_title(axes, prey_label(contents.prey_name(prey)))
        if number % columns == 0:
            axes.set_ylabel("Spectral count" if is_count else f"log\u2081\u2080 {data['quantity'].split()[-1]}")
    entries: Entries = [(name, canvas.key(color, ls="-")) for name, color, _ in sides]
    if len(own) == 1:
        entries.append((f"{contents.prey_name(min(own))}, the bait itself", Line2D([], [], color=ORANGE, ls=":")))
    canvas.legend(figure, entries)
    return figure


def _draw_profile(axes: Axes, values: Floats, groups: Sequence[Ints], floor: float, color: str, shift: float) -> None:
    x = np.concatenate([place + shift + 0.08 * np.linspace(-1, 1, len(runs)) for place, runs in enumerate(groups)])
    axes.plot(x, np.nan_to_num(values[np.concatenate(groups)], nan=floor), "o", color=color, ms=2.4, mew=0, alpha=0.8)
    axes.plot(np.arange(len(groups)) + shift, [_mean(values[runs], floor) for runs in groups], color=color)


def _mean(values: Floats, otherwise: float) -> float:
    return otherwise if np.isnan(values).all() else float(np.nanmean(values))


def _title(contents: Contents, pairs: Data) -> str:
    return " against ".join(
        contents.data["baits"]["labels"][pairs[key]] for key in ("bait", "reference") if key in pairs
    )


def _heights(pairs: Data) -> tuple[Floats, Bools]:
    """-log10 of the error rate. Zeros, and values that would flatten all others, are drawn at the top."""
    heights = np.array(pairs["evidence"] if pairs["rate"] else pairs["score"], float)
    ceiling = np.inf
    if pairs["rate"]:
        with np.errstate(divide="ignore"):
            heights = -np.log10(heights)
        highest = heights[np.isfinite(heights)].max(initial=-np.log10(pairs["alpha"] or 0.1))
        ceiling = min(1.1 * highest + 0.1, _HIGHEST_EVIDENCE)
    heights[pairs["own"]] = np.nan_to_num(heights[pairs["own"]])
    return np.minimum(heights, ceiling), heights >= ceiling


def _span(values: Floats, below: float, above: float, *, including: Sequence[float] = (0, 1)) -> tuple[float, float]:
    shown = np.append(values[np.isfinite(values)], including)
    low, width = float(shown.min()), max(float(np.ptp(shown)), 0.2)
    return low - below * width, low + (1 + above) * width


def _classes(contents: Contents, pairs: Data, called: Bools) -> list[tuple[str, str, Bools]]:
    """The name, colour and members of each kind of called prey."""
    if "reference" in pairs:
        names, up = contents.data["baits"]["labels"], np.array(pairs["change"], float) > 0
        return [
            (f"More with {names[pairs['bait']]}", RED, called & up),
            (f"More with {names[pairs['reference']]}", BLUE, called & ~up),
        ]
    complexes, of_prey = pairs.get("complexes", []), np.array(pairs.get("complex", -1))
    classes = [
        (set_label(name, 36), PALETTE[number], called & (of_prey == number)) for number, name in enumerate(complexes)
    ]
    other = ("Other interactor", SLATE) if complexes else ("Interactor", BLUE)
    return [*classes, (*other, called & (of_prey < 0))]


def _draw_preys(axes: Axes, contents: Contents, pairs: Data, points: Floats, more: Entries, off_scale: Bools) -> None:
    """The points, then the legend with ``more`` entries, then the labels."""
    shown, own = np.isfinite(points).all(axis=1), np.isin(np.arange(len(points)), pairs["own"])
    called = np.array(pairs["significant"], bool) & shown & ~own
    known, rest, own = np.array(pairs.get("known", False), bool) & called, shown & ~called & ~own, own & shown
    guides = [np.linspace(start, end, 80) for start, end in (np.array(line.get_xydata()) for line in axes.lines)]
    entries: Entries = []
    for name, color, members in reversed(_classes(contents, pairs, called)):
        for marker, part in (("o", members & ~off_scale), ("^", members & off_scale)):
            for ring, edge, width in ((~known, "white", 0.2), (known, "black", 0.5)):
                if (part & ring).any():
                    axes.plot(*points[part & ring][::-1].T, marker, color=color, ms=3.7, zorder=3, mec=edge, mew=width)
        if members.any():
            entries.insert(0, (name, canvas.key(color)))
    if known.any():
        entries.append(("Known partner", canvas.key("white", mec="black", mew=0.55)))
    # Points that would hide each other are drawn once.
    cell = np.ptp([axes.get_xlim(), axes.get_ylim()], axis=1) / 250
    faint = points[rest][np.unique((points[rest] / cell).round(), axis=0, return_index=True)[1]]
    if rest.any():
        axes.plot(*faint.T, "o", color="#c2c9d1", ms=2.2, mew=0, zorder=1.2)
        entries.append(("Not significant" if pairs["hasCalls"] else "Prey", canvas.key("#c2c9d1")))
    (diamonds,) = axes.plot(*points[own].T, "D", color=ORANGE, ms=4.2, mec=INK, mew=0.5, zorder=4)
    entries.append(("Bait", diamonds) if own.any() else ("Bait not among these preys", canvas.key("none")))
    assert isinstance(axes.figure, Figure)
    canvas.legend(axes.figure, [*entries, *more])

    ranked = called if called.any() else rest & (np.cumsum(rest) <= (5 if pairs["hasCalls"] else _MOST_LABELS))
    rows = np.append(np.flatnonzero(own), np.flatnonzero(ranked))
    names = [prey_label(contents.prey_name(pairs["prey"][row])) for row in rows[: 4 * _MOST_LABELS]]
    marked = np.vstack([points[ranked | own], *guides])
    label_points(axes, points[rows], names, marked, faint, most=_MOST_LABELS, essential=min(int(own.sum()), 3))
