"""The plot of a simulation's or a replay's rounds: the prices above, and the running regret or trades below."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from . import page, scales, style
from .looks import Look, looks_of, pale
from .rounds import Rounds, Run

MOST_RUNS = 10  # That are drawn one by one. The mean is of all.
MOST_DOTS = 1500
BEST = {"color": "black", "linestyle": (0, (4, 2)), "linewidth": 0.8, "zorder": 4}
VALUATIONS = "#C4C4C4"
DOTS = {"linestyle": "none", "marker": "o", "markersize": 1.6, "markeredgewidth": 0}

Entries = list[tuple[str, Artist]]


def scatter(axes: Axes, run: Run, column: str, **look: Any) -> None:
    step = math.ceil(len(run["round"]) / MOST_DOTS) | 1  # Odd, or it would see only one of two kinds that take turns.
    size = {"markersize": 2.6} if len(run["round"]) <= 200 else {}
    axes.plot(run["round"][::step], run[column][::step], **DOTS | size | look)


def is_erratic(prices: Any) -> bool:
    """Whether they jump in most rounds, as with features, so that a line through them would fill the panel."""
    return len(prices) > 50 and bool(np.mean(np.abs(np.diff(prices)) > 0.05 * np.ptp(prices)) > 0.3)


def draw_prices(axes: Axes, run: Run, look: Look, zoomed: bool = False, **options: Any) -> None:
    """On a zoomed axis, the lines to the prices beyond it would fill the panel."""
    if zoomed or is_erratic(run["price"]) or len(run["round"]) == 1:
        scatter(axes, run, "price", color=look["color"], **options)
    else:
        axes.plot(run["round"], run["price"], color=look["color"], linestyle=look["linestyle"], linewidth=0.9,
                  drawstyle="steps-mid", **options)


def draw_total(axes: Axes, rounds: Any, totals: Any, look: Look) -> None:
    axes.plot(rounds, totals, markevery=[len(rounds) - 1], zorder=3, **look)


def draw_simulated(above: Axes, below: Axes, brokers: dict[str, list[Run]], looks: dict[str, Look],
                   span: tuple[float, float] | None) -> Entries:
    """A best price that stays put gets a log axis of rounds, for then the search is over early. One that jumps about is
    subtracted from the prices, or both would be one cloud."""
    if erratic := is_erratic(next(iter(brokers.values()))[0]["best_price"]):
        brokers = {broker: [run | {name: run[name] - run["best_price"] for name in ["price", "best_price"]}
                            for run in runs] for broker, runs in brokers.items()}
    above.set_ylabel("price − best price" if erratic else "price")
    first = next(iter(brokers.values()))[0]
    for broker, runs in brokers.items():
        faint = {"color": pale(looks[broker]["color"]), "linestyle": "-"}
        draw_prices(above, runs[0], looks[broker], bool(span), zorder=3)
        for run in runs[1:MOST_RUNS] if len(brokers) == 1 and not erratic else []:
            draw_prices(above, run, faint, bool(span), zorder=2)
        for run in runs[:MOST_RUNS] if len(runs) > 1 else []:
            below.plot(run["round"], run["total"], linewidth=0.7, **faint)
        rounds = runs[int(np.argmin([run["round"][-1] for run in runs]))]["round"]
        draw_total(below, rounds, np.mean([np.interp(rounds, run["round"], run["total"]) for run in runs], axis=0),
                   looks[broker])
    steady = np.ptp(first["best_price"]) == 0
    best = (above.axhline(first["best_price"][0], **BEST) if steady
            else above.plot(first["round"], first["best_price"], **BEST)[0])
    if steady and first["round"][-1] >= 100 * first["round"][0]:
        scales.logarithmic_rounds(below)
    counts = {len(runs) for runs in brokers.values()}
    below.set_ylabel("regret so far" if counts == {1} else "mean regret")
    entries = [("best price", best)]
    if span and not erratic:
        above.axhspan(*span, color=scales.SHADE, zorder=0)
        above.set_ylim(page.around(span, 2))
        entries.append(("valuations", Patch(facecolor=scales.SHADE, edgecolor=VALUATIONS)))
    if counts != {1}:
        colour = looks[next(iter(brokers))]["color"] if len(brokers) == 1 else style.GREY
        entries.append(("single runs", Line2D([], [], color=pale(colour), linewidth=0.9)))
    return entries


def draw_replayed(above: Axes, below: Axes, brokers: dict[str, list[Run]], looks: dict[str, Look],
                  best_price: float | None) -> Entries:
    [first] = next(iter(brokers.values()))
    valuations = [column for column in ["first", "second"] if column in first]
    for column in valuations:
        scatter(above, first, column, color=VALUATIONS, zorder=1)
    for broker, [run] in brokers.items():
        draw_prices(above, run, looks[broker], zorder=3)
        draw_total(below, run["round"], run["total"], looks[broker])
    above.set_ylabel("price")
    below.set_ylabel("trades so far")
    entries = [("valuations", Line2D([], [], color=VALUATIONS, **DOTS | {"markersize": 3}))] if valuations else []
    if best_price is not None:
        above.axhline(best_price, **BEST)
    if "best_trades" in first:
        [best] = below.plot(first["round"], first["best_trades"], **BEST)
        entries.append(("best fixed price", best))
    return entries


def draw(figure: Figure, rounds: Rounds, width: float | None = None, title: str = "",
         best_price: float | None = None, span: tuple[float, float] | None = None) -> None:
    """`best_price` is a replay's best fixed price. A narrow market gives the `span` of its valuations."""
    with page.settings(width):
        width, looks = width or 5.8, looks_of(rounds.brokers)
        above, below = page.grid(figure, width, rows=2, sharex=True, height_ratios=[3, 2])
        scales.label_linear(above.yaxis, below.yaxis, below.xaxis)
        entries = (draw_simulated(above, below, rounds.brokers, looks, span) if rounds.simulated
                   else draw_replayed(above, below, rounds.brokers, looks, best_price))
        below.set_xlabel("round")
        below.update_datalim([(1, 0)], updatex=False)
        if below.get_xlim()[1] < 6:
            below.set_xticks(range(1, int(below.get_xlim()[1]) + 1))
        figure.align_ylabels()
        heading = page.set_titles([above], [title], width - 5 * page.line_height()) if title else 0
        page.finish(figure, min(max(0.7 * width, 2.8), 4.6) + heading,
                    [(broker, Line2D([], [], **look)) for broker, look in looks.items()] + entries)
