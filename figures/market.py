"""The plot of a market: the cdf above, and the chance of a trade below."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from . import page, scales, style

MOST_MARKED = 16  # With more atoms than this, their circles would hide the curve.
BEST = {"marker": "*", "markersize": 8, "linestyle": "none", "color": "black", "markeredgewidth": 0, "zorder": 5}


@dataclass(frozen=True)
class Curve:
    """A function of the price. At an atom it goes from prices[i] to prices[i + 1], which is the same price but for
    rounding, and `atoms[i]` is its value there."""

    name: str
    prices: Any
    values: Any
    atoms: dict[int, float]
    best: tuple[float, float] | None = None


def draw_curve(axes: Axes, curve: Curve, look: dict[str, Any]) -> None:
    """A full circle is the value at an atom, and an open one is a limit that is not attained."""
    breaks = [index + 1 for index in curve.atoms]
    few = len(curve.atoms) <= MOST_MARKED
    if few:
        axes.plot(np.insert(curve.prices, breaks, np.nan), np.insert(curve.values, breaks, np.nan), **look)
    else:
        axes.plot(np.insert(curve.prices, breaks, curve.prices[breaks]),
                  np.insert(curve.values, breaks, list(curve.atoms.values())), **look)
    for index, value in curve.atoms.items() if few else []:
        price, limits = curve.prices[index + 1], curve.values[index:index + 2]
        axes.plot([price] * 2, [min(limits), value], color=look["color"], linestyle=":", linewidth=0.6)
        axes.plot([price] * 2, limits, "o", color=look["color"], markerfacecolor="white", zorder=3)
        axes.plot([price], [value], "o", color=look["color"], zorder=4)
    if curve.best:
        axes.plot(*curve.best, **BEST)


def draw(figure: Figure, title: str, cdfs: list[Curve], rewards: list[Curve], width: float | None = None,
         span: tuple[float, float] | None = None) -> None:
    """Each cdf has its reward, or else all have one together, as a seller and a buyer do. A narrow market gives the
    `span` of its valuations."""
    with page.settings(width):
        width = width or 5.8
        above, below = page.grid(figure, width, rows=2, sharex=True)
        for index, curve in enumerate(cdfs):
            draw_curve(above, curve, style.line(index))
        for index, curve in enumerate(rewards):
            draw_curve(below, curve, style.line(index) if len(rewards) == len(cdfs) else {"color": style.GREY})
        above.set(ylabel="cdf", ylim=(-0.06, 1.06))
        top = max(curve.best[1] for curve in rewards if curve.best) or 1
        below.set(ylabel="chance of a trade", xlabel="price", ylim=(-0.06 * top, 1.12 * top))
        if span:
            below.set_xlim(page.around(span, 0.15))
        scales.label_linear(above.yaxis, below.yaxis, below.xaxis)
        figure.align_ylabels()
        heading = page.set_titles([above], [title], width - 5 * page.line_height())
        entries = [(curve.name, Line2D([], [], **style.line(index))) for index, curve in enumerate(cdfs)]
        page.finish(figure, min(max(0.7 * width, 2.6), 4.6) + heading,
                    entries * (len(cdfs) > 1) + [("best price", Line2D([], [], **BEST))])
