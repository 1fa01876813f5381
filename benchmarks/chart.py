"""Draws the README's chart of speed against accuracy."""

from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

TITLES = {
    "ja": "Japanese (UD GSD test)",
    "zh": "Chinese (mean of the four Bakeoff tests)",
    "th": "Thai (UD TUD test)",
}
OURS, OTHERS = "#0b6bcb", "#6b7280"

# Where a label may stand: its offset in points, and its alignment.
PLACES = [
    ((0, 6), "center", "bottom"),
    ((0, -6), "center", "top"),
    ((7, 0), "left", "center"),
    ((-7, 0), "right", "center"),
    ((0, 20), "center", "bottom"),
    ((0, -20), "center", "top"),
]
Points = dict[str, tuple[float, float]]


def colour(name: str) -> str:
    return OURS if name.startswith("spacy-ws") else OTHERS


def label(axes: Axes, tools: Points) -> None:
    """Each label takes the first place that is inside the axes, and clear of points and labels."""
    centres = axes.transData.transform(list(tools.values()))
    taken, frame = [Bbox([centre - 8, centre + 8]) for centre in centres], axes.get_window_extent()
    for name, point in tools.items():
        for offset, across, up in PLACES:
            text = axes.annotate(
                name,
                point,
                offset,
                textcoords="offset points",
                ha=across,
                va=up,
                color=colour(name),
            )
            box = text.get_window_extent()
            if box.count_overlaps(taken) == 0 and frame.count_contains(box.corners()) == 4:
                taken.append(box.padded(4))
                break
            text.remove()
        else:
            raise ValueError(f"the chart has no room for the label {name!r}")


def draw(points: dict[str, Points], path: Path) -> None:
    """`points` holds, by language and tool, millions of characters a second and F1."""
    figure = Figure(figsize=(13, 3.8), layout="constrained")
    panels = dict(zip(points, figure.subplots(1, len(points)), strict=True))
    for language, axes in panels.items():
        tools = points[language]
        axes.scatter(*zip(*tools.values(), strict=True), color=list(map(colour, tools)))
        axes.set(title=TITLES[language], xscale="log", ylabel="Word F1")
        axes.set_xlabel("Million characters a second, one thread")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.margins(0.22)
        axes.spines[["top", "right"]].set_visible(False)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for language, axes in panels.items():
        label(axes, points[language])
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "spacy-ws"}):
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
