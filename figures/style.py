"""The look that all figures share. Series differ in marker or dash too, so greyscale keeps them apart."""

import io
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Table, write_atomically

# Okabe and Ito's palette for colour-blind readers, with a brown in place of its pale yellow.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C510A"]
MARKERS = ["o", "s", "^", "D", "v", "P", "X", "<"]
DASHES = ["-", (0, (5, 1.5)), (0, (3, 1, 1, 1)), (0, (1, 1)), (0, (7, 1, 1, 1, 1, 1)), (0, (2, 2)), (0, (9, 2)),
          (0, (4, 3, 1, 3))]
GREY = "#555555"
UPPER_BOUND = {"color": GREY, "linestyle": "--", "linewidth": 1.1}
LOWER_BOUND = {"color": GREY, "linestyle": ":", "linewidth": 1.4}
EXACT_BOUND = {"color": GREY, "linestyle": "-.", "linewidth": 1.1}
GUIDE = {"color": "#999999", "linewidth": 0.7, "zorder": 1}

# Without dates, and with a fixed salt for the SVG's ids, equal data gives equal bytes.
METADATA: dict[str, dict[str, None]] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}

SETTINGS = {
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "font.family": "STIXGeneral",
    "font.size": 10,
    "grid.color": "#EAEAEA",
    "grid.linewidth": 0.6,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "mathtext.fontset": "stix",
    "pdf.fonttype": 42,
    "savefig.dpi": 170,
    "svg.hashsalt": "brokerage",
}


def panels(columns: int = 1, rows: int = 1, height: float = 3.2) -> tuple[Figure, list[Axes]]:
    """A figure that needs no display, with its axes, row by row."""
    figure = Figure(constrained_layout=True)
    figure.set_size_inches({1: 5.8, 2: 8.4}.get(columns, 10.0), height * rows)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def line(index: int) -> dict[str, Any]:
    """The style of a smooth curve."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def points(index: int) -> dict[str, Any]:
    """The style of a series of measured points."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def measured(axes: Axes, table: Table, index: int, label: str, x: str = "horizon", **options: Any) -> None:
    """The regret with its confidence band."""
    axes.plot(table[x], table["regret"], label=label, **points(index), **options)
    axes.fill_between(table[x], table["ci_low"], table["ci_high"], color=points(index)["color"], alpha=0.2, linewidth=0)


def bounds_inset(axes: Axes, box: tuple[float, float, float, float] = (0.13, 0.6, 0.36, 0.33)) -> Axes:
    """Log-log axes inside others, for the bounds that would flatten a curve there."""
    inset: Axes = axes.inset_axes(box)
    inset.set(xscale="log", yscale="log")
    inset.set_title("with the bounds", fontsize=8, pad=2)
    inset.tick_params(labelsize=7, pad=1, length=2)
    inset.minorticks_off()
    inset.locator_params(numticks=4)
    return inset


def legend_above(axes: Axes) -> None:
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=2)


def save(figure: Figure, stem: Path) -> None:
    for extension, metadata in METADATA.items():
        buffer = io.BytesIO()
        figure.savefig(buffer, format=extension, metadata=metadata)
        figure.set_layout_engine(None)  # The layout takes most of the time, and that of the first format serves all.
        write_atomically(stem.with_name(f"{stem.name}.{extension}"), buffer.getvalue())
