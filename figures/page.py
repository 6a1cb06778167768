"""A figure for a user's paper: of a given width, with one legend, names that fit, and no Type 3 font."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from numbers import Real
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from . import style
from .results import InputError, printable
from .tex_text import TeX

MARGIN = 0.04  # All lengths are in inches.
SPACING = 1.1  # Of lines. Newer versions of matplotlib would take the font's own, which is wide.


class PaperFigure(Figure):  # type: ignore[misc]
    def savefig(self, fname: Any, **options: Any) -> None:
        """Matplotlib chooses the type of font when it saves, long after our settings have ended."""
        # PdfPages embeds its fonts when it closes, and its pages must agree with the settings of that moment.
        fonts = {} if isinstance(fname, PdfPages) else {"pdf.fonttype": "truetype", "ps.fonttype": "truetype"}
        with matplotlib.rc_context({**fonts, "savefig.bbox": "standard"}):
            super().savefig(fname, **options)

    def get_default_bbox_extra_artists(self) -> list[Artist]:
        """The legend is outside the layout, but a notebook, which crops the figure, must keep it."""
        return [*super().get_default_bbox_extra_artists(), *filter(None, map(Axes.get_legend, self.axes))]


def checked_width(width: object) -> float | None:
    if width is None:
        return None
    if isinstance(width, Real) and 2 <= float(width) <= 40:
        return float(width)
    raise InputError(f"the width is {width!r}; it must be from 2 to 40 inches, such as 3.25 for one column")


def settings(width: float | None) -> AbstractContextManager[None]:
    """The report's style, whatever the user's is. A given width is the printed one, so its type is a caption's."""
    size = 10 if width is None else 9 if width > 4 else 8
    sizes = {"font.size": size, "axes.titlesize": size, "legend.fontsize": size, "xtick.labelsize": size - 1,
             "ytick.labelsize": size - 1, "lines.linewidth": size / 8, "lines.markersize": 0.42 * size,
             "lines.markeredgewidth": 0.7, "axes.linewidth": 0.6, "axes.labelpad": 2, "axes.titlepad": 4,
             **{f"{axis}tick.major.{key}": value for axis in "xy"
                for key, value in [("size", 2.5), ("pad", 2), ("width", 0.6)]}}
    context: AbstractContextManager[None] = matplotlib.style.context(["default", style.SETTINGS, sizes])
    return context


def line_height() -> float:
    return float(1.25 * matplotlib.rcParams["font.size"] / 72)


def width_of(text: str) -> float:
    """With a little to spare, since hinting widens text on a screen."""
    return float(1.04 * text_to_path.get_text_width_height_descent(text, FontProperties(), ismath=False)[0] / 72)


def longest(fits: Callable[[int], bool], most: int) -> int:
    """The greatest length from 1 to `most` that fits."""
    length = 1
    while length < most and fits(length + 1):
        length += 1
    return length


def wrapped(text: str, room: float, most_lines: int) -> list[str]:
    """Lines end at a space or a sign where they can. What is too long loses its middle, for specs differ at the end."""
    if width_of(text) <= room:
        return [text]
    if most_lines == 1:
        kept = longest(lambda n: width_of(f"{text[:n // 2]}…{text[-(n - n // 2):]}") <= room, len(text) - 1)
        return [f"{text[:kept // 2]}…{text[-(kept - kept // 2):]}"]
    end = longest(lambda n: width_of(text[:n]) <= room, len(text))
    end = next((n for signs in [" +;", ",:(/_-"] for n in range(end, end // 2, -1) if text[n - 1] in signs), end)
    return [text[:end].rstrip(), *wrapped(text[end:].lstrip(), room, most_lines - 1)]


def fitted(names: Iterable[str], room: float, most_lines: int = 3) -> list[str]:
    """Users' names as labels at most `room` wide. They stay apart, and matplotlib reads $ as math only in TeX."""
    seen: Counter[str] = Counter()
    labels = []
    for name in names:
        text = " ".join(printable(name).split())
        label = "\n".join(wrapped(text, room, most_lines))
        seen[label] += 1
        if seen[label] > 1:
            label = "\n".join(wrapped(f"{text} ({seen[label]})", room, most_lines))
        labels.append(name if isinstance(name, TeX) else label.replace("$", r"\$"))
    return labels


def grid(figure: Figure, width: float, rows: int = 1, columns: int = 1, **options: Any) -> list[Axes]:
    figure.set_figwidth(width)
    return list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def set_titles(panels: list[Axes], names: Iterable[str], room: float) -> float:
    """Returns the height of the tallest."""
    titles = fitted(names, room, most_lines=2)
    for axes, title in zip(panels, titles):
        axes.set_title(title, linespacing=SPACING)
    return line_height() * max(title.count("\n") + 1 for title in titles)


def legend_above(figure: Figure, entries: list[tuple[str, Artist]]) -> float:
    """In as few rows as fit, evenly filled. Returns its height. It belongs to the first panel, where programs that
    were written against release 1.1.0 look for it."""
    room = figure.get_figwidth() - 2 * MARGIN
    labels = fitted((name for name, _ in entries), room - 0.5, most_lines=2)
    for columns in dict.fromkeys(-(-len(entries) // rows) for rows in range(1, len(entries) + 1)):
        legend = figure.axes[0].legend(
            [handle for _, handle in entries], ["-"] * len(labels), ncol=columns, loc="upper center",
            bbox_to_anchor=(0, 0, 1, 1), bbox_transform=figure.transFigure, borderaxespad=0.2, borderpad=0.1,
            columnspacing=1.1, handlelength=1.9, handletextpad=0.4, labelspacing=0.25)
        legend.set_in_layout(False)
        for text, label in zip(legend.get_texts(), labels):  # legend() would drop a label that starts with _.
            text.set(text=label, linespacing=SPACING)
        box = legend.get_window_extent()
        if 1.03 * box.width / figure.dpi <= room:
            break
    return float(box.height / figure.dpi + 2 * MARGIN)


def finish(figure: Figure, height: float, entries: list[tuple[str, Artist]]) -> None:
    """Lays out the panels in `height`, below the legend."""
    whole = height + (legend_above(figure, entries) if entries else 0)
    figure.set_figheight(whole)
    figure.set_layout_engine("constrained", rect=(0, 0, 1, height / whole), w_pad=MARGIN, h_pad=MARGIN, wspace=0.02,
                             hspace=0)
    figure.draw_without_rendering()  # The ticks are made now, in our style.


def add_heading(figure: Figure, title: str) -> None:
    """Above a finished figure and its legend."""
    [label], old = fitted([title], figure.get_figwidth() - 2 * MARGIN, most_lines=2), figure.get_figheight()
    figure.set_figheight(new := old + line_height() * (label.count("\n") + 1) + MARGIN)
    figure.text(0.5, 1 - MARGIN / new, label, ha="center", va="top", linespacing=SPACING)
    layout = figure.get_layout_engine()
    layout.set(rect=(0, 0, 1, layout.get()["rect"][3] * old / new))
    if legend := figure.axes[0].get_legend():
        legend.set_bbox_to_anchor((0, 0, 1, old / new), figure.transFigure)


def around(span: tuple[float, float], margin: float) -> tuple[float, float]:
    """The limits of an axis that shows this span, and this share of its length more on each side."""
    return span[0] - margin * (span[1] - span[0]), span[1] + margin * (span[1] - span[0])
