"""The whole picture, for print: the heatmap, the dot plot and the network."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from apms_tools.report.contents import Contents
from apms_tools.report.figures import canvas
from apms_tools.report.figures.canvas import BLUE, COLUMN, GREY, INK, SKY, SLATE, SMALL, TWO_COLUMNS
from apms_tools.report.names import prey_label
from apms_tools.report.payload import Data

_ROW = 7.2
_TALLEST = 510
_DOT_AREA = 46
_TREE = 22
_KEY = 36
"""The height kept for a colour bar."""
_SMALLEST_TYPE = 4.5


def heatmap(contents: Contents, data: Data) -> Figure:
    runs, rows = contents.data["runs"], len(data["preys"])
    preys = [prey_label(contents.prey_name(prey)) for prey in data["preys"]] if rows * _ROW <= _TALLEST else []
    right = canvas.widest(preys) + 8 if preys else 16
    width = COLUMN if len(data["runs"]) * _ROW + _TREE + right <= COLUMN else TWO_COLUMNS
    wide, high = min(width - _TREE - right - 2, 24 * len(data["runs"])), min(rows * _ROW, _TALLEST)
    size = min(SMALL, 0.95 * wide / len(data["runs"]))
    names = [_with_bait(contents, run) for run in data["runs"]] if size >= _SMALLEST_TYPE else []
    top, bottom = _TREE + 8, canvas.widest(names, size) + 6 if names else 16
    figure = canvas.sheet(width, top + high + bottom + _KEY)
    left = (width - wide - right + _TREE) / 2
    axes, scale = canvas.axes_at(figure, left, top, wide, high), canvas.blues(data["floor"], 0)
    canvas.name_ticks(axes, "x", names or [""], size)
    axes.yaxis.tick_right()
    axes.yaxis.set_label_position("right")
    canvas.name_ticks(axes, "y", preys or [""])
    axes.set(xlabel="" if names else f"{len(data['runs']):,} runs", ylabel="" if preys else f"{rows:,} preys")
    axes.tick_params(length=0)
    canvas.draw_cells(axes, np.array(data["levels"], float), scale)

    strip = canvas.axes_at(figure, left, top - 5.5, wide, 4)
    colors = [GREY if runs["bait"][run] < 0 else canvas.ORANGE for run in data["runs"]]
    strip.bar(range(len(colors)), 1, 1, color=colors, lw=0)
    strip.set(xlim=axes.get_xlim(), ylim=(0, 1))
    above, beside = (
        canvas.axes_at(figure, left, 1, wide, _TREE),
        canvas.axes_at(figure, left - _TREE, top, _TREE - 1, high),
    )
    for tree, name, order in ((above, "columnTree", ("along", "height")), (beside, "rowTree", ("height", "along"))):
        tree.plot(*(np.array(data[name][each], float) for each in order), color=SLATE, lw=0.35 if preys else 0.15)
    above.set(xlim=axes.get_xlim(), ylim=(0, None))
    beside.set(ylim=axes.get_ylim(), xlim=(beside.get_xlim()[1], 0))
    for each in (strip, above, beside):
        each.set_axis_off()
    bar = canvas.axes_at(figure, width / 2 - 90, top + high + bottom + 6, 90, 5)
    canvas.colour_bar(bar, scale, "log\u2082 of the share of the prey's highest")
    roles = {"Bait run": canvas.ORANGE, "Control": GREY}
    roles = {name: color for name, color in roles.items() if color in colors}
    bar.legend([canvas.key(color, "s") for color in roles.values()], roles, loc="upper left", bbox_to_anchor=(1.3, 1.6))
    return figure


def _with_bait(contents: Contents, run: int) -> str:
    """A short name of a run gains that of its bait, if it does not tell it."""
    name, bait = contents.data["runs"]["labels"][run], contents.data["runs"]["bait"][run]
    whose = "control" if bait < 0 else contents.study.baits[bait]
    is_told = any(word[:3].lower() in name.lower() for word in (whose, contents.study.runs["bait"].iloc[run]))
    return str(name) if is_told or len(name) + len(whose) > 22 else f"{name} ({whose})"


def dots(contents: Contents, data: Data) -> Figure:
    """The preys go down and the baits across, so that a few baits fit one column."""
    baits = [contents.data["baits"]["labels"][bait] for bait in data["baits"]]
    preys = [prey_label(contents.prey_name(prey)) for prey in data["preys"]]
    left, top, beside = canvas.widest(preys) + 6, canvas.widest(baits) + 6, 85
    width = COLUMN if left + 9 * len(baits) + beside <= COLUMN else TWO_COLUMNS
    wide, high = min(width - left - beside, 15 * len(baits)), 7.8 * len(preys)
    figure = canvas.sheet(width, top + max(high, 110) + 4)
    left += (width - left - wide - beside) / 2
    axes = canvas.axes_at(figure, left, top, wide, high)
    across, down = np.nonzero(np.array(data["means"]))
    means, shares, called = (np.array(data[name])[across, down] for name in ("means", "relative", "called"))
    levels = np.log10(means)
    low = min(levels.min(), levels.max() - 1)
    scale = canvas.blues(low, low + 1.25 * (levels.max() - low))  # a black ring would not show on the darkest blue

    edges: Data = {"edgecolors": np.where(called, "black", "#c3ccd6"), "linewidths": np.where(called, 0.6, 0.3)}
    axes.scatter(across, down, np.maximum(2, _DOT_AREA * shares), scale.to_rgba(levels), **edges)
    canvas.name_ticks(axes, "x", baits, top=True)
    canvas.name_ticks(axes, "y", preys)
    axes.grid()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    bar = canvas.axes_at(figure, left + wide + 14, top + 4, 60, 5)
    canvas.colour_bar(bar, scale, f"log\u2081\u2080 mean {contents.data['quantity'].split()[-1]}")
    keys = {f"{share:.0%} of highest": canvas.key(GREY, ms=(_DOT_AREA * share) ** 0.5) for share in (1, 0.5, 0.1)}
    if called.any():
        keys["Significant"] = canvas.key("white", ms=6, mec="black", mew=0.6)
    bar.legend(keys.values(), keys, loc="upper left", bbox_to_anchor=(-0.12, -5.5), labelspacing=0.6)
    return figure


def network(data: Data) -> Figure:
    (wide, high), (font, bait_font) = data["size"], data["fonts"]
    width = COLUMN if wide <= COLUMN else TWO_COLUMNS
    figure = canvas.sheet(width, high + 18)
    axes = canvas.axes_at(figure, (width - wide) / 2, 0, wide, high)
    axes.set(xlim=(0, wide), ylim=(high, 0))
    axes.set_axis_off()
    for line in data["lines"]:
        look = {"color": "#7d8996", "alpha": 0.5, "lw": line["width"], "solid_capstyle": "butt"}
        axes.plot(*np.transpose([line["from"], line["to"]]), zorder=1, **look)
    axes.plot(*np.transpose([line["to"] for line in data["lines"]]), "o", color=SLATE, ms=1.7, mew=0, zorder=3)
    members: dict[bool, list[list[float]]] = {True: [], False: []}
    for box in data["boxes"]:
        _draw_box(axes, box, *(("#e3f4ee", canvas.GREEN) if box["title"] else ("#f5f7f9", GREY)))
        if box["title"]:
            _write(axes, np.add(box["centre"], box["titleAt"]).tolist(), box["title"], font, bold=True)
        for member in box["members"]:
            x, y = np.add(box["centre"], member["at"])
            members[len(member["baits"]) > 1].append([x, y])
            _write(axes, [x + 3.5, y], member["name"], font, bold=False)
    for bait in data["baits"]:
        _draw_box(axes, bait, "#fbd995", INK)
        _write(axes, bait["centre"], bait["name"], bait_font, bold=True)
    keys = {"Bait": canvas.key("#fbd995", "s", ms=5, mec=INK, mew=0.4)}
    for name, color, places in (("Prey of one bait", SKY, members[False]), ("Shared prey", BLUE, members[True])):
        if places:
            (keys[name],) = axes.plot(*np.transpose(places), "o", color=color, ms=3.8, mew=0, zorder=3)
    figure.legend(keys.values(), keys, loc="lower center", ncols=3)
    return figure


def _draw_box(axes: Axes, node: Data, fill: str, edge: str) -> None:
    (x, y), (wide, high) = node["centre"], node["size"]
    look: Data = {"fc": fill, "ec": edge, "lw": 0.4, "zorder": 2}
    axes.add_artist(FancyBboxPatch((x - wide / 2, y - high / 2), wide, high, "round,pad=0,rounding_size=2.5", **look))


def _write(axes: Axes, place: list[float], name: str, size: float, *, bold: bool) -> None:
    """A heading is centred on the place, and a prey's name starts there."""
    look = {"weight": "bold", "ha": "center"} if bold else {}
    axes.text(place[0], place[1] + 0.35 * size, canvas.printable(name), look, size=size, zorder=4)
