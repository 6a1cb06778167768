"""The regret plot of a user's sweep or comparison: curves over the horizon, or dots if there is only one."""

import math
from dataclasses import replace

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from . import page, scales, style
from .cells import Cell, grouped
from .looks import Look, looks_of
from .results import InputError

MOST_PANELS = 48
MOST_ROWS = 200
MOST_INCHES = 6.5  # Of the rows of dots, unless their labels need more.
BARS = {"capsize": 1.5, "elinewidth": 0.7}
BOUND_CURVE = {"linestyle": (0, (1, 1.3)), "linewidth": 1.1, "marker": "_"}
BOUND_MARK = {"linestyle": "none", "marker": "|", "markersize": 6, "markeredgewidth": 1.2}


def errors_of(cells: list[Cell]) -> list[float]:
    return [0 if math.isnan(cell.stderr) else 2 * cell.stderr for cell in cells]


def bounded(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if math.isfinite(cell.bound)]


def regret_label(cells: list[Cell]) -> str:
    return "regret ± 2 s.e." if any(errors_of(cells)) else "regret"


def grows_fast(curve: list[Cell]) -> bool:
    """Faster than T^(1/4) from the middle of its horizons on, as ln T does not."""
    middle, last = curve[(len(curve) - 1) // 2], curve[-1]
    return bool(last.regret > middle.regret * (last.horizon / middle.horizon) ** 0.25)


def far_apart(cells: list[Cell]) -> bool:
    """Whether a linear axis would flatten the least of these regrets."""
    positive = [cell.regret for cell in cells if cell.regret > 0]
    return bool(positive) and max(positive) > 15 * min(positive)


def fit(axis: Axis, cells: list[Cell], logarithmic: bool) -> bool:
    return scales.fit_regrets(axis, [cell.regret for cell in cells], errors_of(cells),
                              [cell.bound for cell in bounded(cells)], logarithmic)


def bound_entries(cells: list[Cell], look: Look, squeezed: bool) -> list[tuple[str, Artist]]:
    entries = [("bound", Line2D([], [], color=style.GREY, **look))] if bounded(cells) else []
    return entries + [("log scale for bounds", Patch(facecolor=scales.SHADE, edgecolor="#CCCCCC"))] * squeezed


def draw_market(axes: Axes, cells: list[Cell], looks: dict[str, Look]) -> bool:
    """Slow growth gets a linear axis, on which ln T is a straight line. Returns whether the bounds are squeezed."""
    curves = grouped(sorted(cells, key=lambda cell: cell.horizon), "broker")
    for broker, curve in curves.items():
        horizons = [cell.horizon for cell in curve]
        axes.errorbar(horizons, [cell.regret for cell in curve], errors_of(curve) if any(errors_of(curve)) else None,
                      label=broker, **BARS, **looks[broker])
        if bounded(curve):
            axes.plot(horizons, [cell.bound for cell in curve], color=looks[broker]["color"], **BOUND_CURVE)
    scales.logarithmic_rounds(axes)
    axes.set_xmargin(0.07)
    return fit(axes.yaxis, cells,
               any(map(grows_fast, curves.values())) or far_apart([curve[-1] for curve in curves.values()]))


def draw_curves(figure: Figure, cells: list[Cell], given_width: float | None) -> None:
    """A panel for each market, with a curve for each broker."""
    markets, looks = grouped(cells, "market"), looks_of(grouped(cells, "broker"))
    if len(markets) > MOST_PANELS:
        raise InputError(f"there are {len(markets)} markets, and a figure holds {MOST_PANELS} panels; plot fewer, or "
                         "one horizon")
    most = max(1, int(given_width / 1.6)) if given_width else 3 if len(markets) <= 12 else 4
    rows = math.ceil(len(markets) / most)
    columns = math.ceil(len(markets) / rows)
    width = {1: 5.8, 2: 8.4}.get(columns, 10.0) if given_width is None else given_width
    panels = page.grid(figure, width, rows, columns)
    while len(panels) > len(markets):
        panels.pop().remove()
    squeezed = [draw_market(axes, on_market, looks) for axes, on_market in zip(panels, markets.values())]
    for axes in panels:  # A market may lack some horizons.
        axes.update_datalim([(cell.horizon, 1) for cell in cells], updatey=False)
        axes.autoscale(axis="x")
    for axes in panels[::columns]:
        axes.set_ylabel(regret_label(cells))
    for axes in panels[-columns:]:
        axes.set_xlabel("horizon $T$")
    title = page.set_titles(panels, markets, width / columns - 4 * page.line_height())
    height = min(max(0.6 * width / columns, 1.3), 3.0) + title
    entries = [(broker, Line2D([], [], **look)) for broker, look in looks.items()]
    page.finish(figure, rows * height + page.line_height(),
                entries + bound_entries(cells, BOUND_CURVE | {"marker": ""}, any(squeezed)))


def draw_dots(figure: Figure, cells: list[Cell], width: float) -> None:
    """A row for each market, with a dot for each broker. On a single market, each broker has a row."""
    markets, brokers = grouped(cells, "market"), grouped(cells, "broker")
    alone = len(markets) == 1
    rows = list(brokers if alone else markets)
    if len(rows) > MOST_ROWS:
        raise InputError(f"the dot plot would have {len(rows)} rows, and a figure holds {MOST_ROWS}; plot fewer")
    looks = {broker: look | {"linestyle": "none"} for broker, look in looks_of(brokers).items()}
    [axes] = page.grid(figure, width)
    for index, (broker, own) in enumerate(brokers.items()):
        shift = 0.7 * ((index + 0.5) / len(brokers) - 0.5)
        places = [index if alone else rows.index(cell.market) + shift for cell in own]
        axes.errorbar([cell.regret for cell in own], places, xerr=errors_of(own) if any(errors_of(own)) else None,
                      label=broker, **BARS, **looks[broker])
        if bounded(own):
            axes.plot([cell.bound for cell in own], places, color=looks[broker]["color"], **BOUND_MARK)
    squeezed = fit(axes.xaxis, cells, far_apart(cells))
    names = page.fitted(rows, 0.42 * width, most_lines=2 if len(rows) <= 24 else 1)
    axes.set_yticks(range(len(rows)), names, linespacing=page.SPACING)
    axes.set_yticks([row + 0.5 for row in range(len(rows) - 1)], minor=True)
    axes.tick_params(axis="y", which="both", length=0)
    axes.grid(False, axis="y")
    axes.grid(not alone, axis="y", which="minor")
    horizon = scales.label_of(cells[0].horizon, as_power=cells[0].horizon >= 1e4)
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel=f"{regret_label(cells)} at $T$ = {horizon}")
    title = page.set_titles([axes], markets, 0.53 * width) if alone else 0
    lines = max(name.count("\n") + 1 for name in names)
    row = page.line_height() * max(lines + (0.7 if len(rows) < 12 else 0), 0 if alone else 0.33 * len(brokers))
    row = min(row, max(MOST_INCHES / len(rows), page.line_height() * lines))
    entries = [] if alone else [(broker, Line2D([], [], **look)) for broker, look in looks.items()]
    page.finish(figure, max(len(rows) * row, 0.5) + title + 3 * page.line_height(),
                entries + bound_entries(cells, BOUND_MARK, squeezed))


def draw(figure: Figure, cells: list[Cell], width: float | None = None, bounds: bool = True,
         title: str | None = None) -> None:
    shown = cells if bounds else [replace(cell, bound=math.nan) for cell in cells]
    if title is not None and len(grouped(cells, "market")) == 1:
        shown, title = [replace(cell, market=title) for cell in shown], None
    with page.settings(width):
        if len({cell.horizon for cell in cells}) == 1:
            draw_dots(figure, shown, width or 5.8)
        else:
            draw_curves(figure, shown, width)
        if title:
            page.add_heading(figure, title)
