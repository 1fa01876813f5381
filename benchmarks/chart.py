"""Draws the README's chart of speed against accuracy."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

TITLES = {
    "ja": "Japanese (UD GSD test)",
    "zh": "Chinese (UD GSDSimp test)",
    "th": "Thai (UD TUD test)",
}
OURS, OTHERS = "#0b6bcb", "#6b7280"


def draw(points: dict[str, dict[str, tuple[float, float]]], path: Path) -> None:
    """`points` holds, by language and tool, characters a second and F1."""
    figure = Figure(figsize=(12, 3.4), layout="constrained")
    for axes, (language, tools) in zip(
        figure.subplots(1, len(points)), points.items(), strict=True
    ):
        for number, (name, (speed, f1)) in enumerate(tools.items()):
            colour = OURS if name.startswith("spacy-ws") else OTHERS
            axes.scatter(speed / 1e6, f1, color=colour)
            # Labels alternate above and below, since tools can share a point.
            offset = (0, 7 if number % 2 == 0 else -14)
            axes.annotate(
                name,
                (speed / 1e6, f1),
                offset,
                textcoords="offset points",
                ha="center",
                color=colour,
            )
        axes.set(title=TITLES[language], xscale="log", ylabel="Word F1")
        axes.set_xlabel("Million characters a second, one thread")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.margins(0.2)
        axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "spacy-ws"}):
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
