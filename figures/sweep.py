"""The regret plot of a user's sweep. The Python package ships this file too, with the two that it imports."""

import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

from . import style
from .results import InputError, Results, Table

COLUMNS = ["broker", "market", "horizon", "regret", "stderr", "bound"]
MOST_MARKETS = 24


def literal(text: str) -> str:
    """A user's text, short enough for a title. Matplotlib would read $ as math, and hide a label that starts with _."""
    short = (text if len(text) <= 48 else text[:45] + "...").replace("$", r"\$")
    return f" {short}" if short.startswith("_") else short


def require_unread(paths: list[Path]) -> None:
    """No plot may take the place of a file that is read."""
    outputs = [path.with_suffix(f".{extension}") for path in paths for extension in style.METADATA]
    for output in outputs + [output.with_name(f".{output.name}.part") for output in outputs]:
        for path in paths:
            if output.exists() and path.exists() and output.samefile(path):
                raise InputError(f"writing {output} would overwrite the input {path}; rename it")


def read(path: Path) -> Table:
    if not path.is_file():
        raise InputError(f"{path} is missing; `brokerage sweep` writes it")
    table = Results(path.parent).table(path.name)
    if not table.rows or any(column not in table.rows[0] for column in COLUMNS):
        raise InputError(f"{path} is not a CSV from `brokerage sweep`: it needs rows, and the columns "
                         + ",".join(COLUMNS))
    return drawable(table, str(path))


def drawable(table: Table, name: str) -> Table:
    """The rows by horizon."""
    if len(table.groups("market")) > MOST_MARKETS:
        raise InputError(f"{name} has more than {MOST_MARKETS} markets, and each needs a panel; split the experiment")
    return Table([row for _, row in sorted(zip(table["horizon"], table.rows), key=lambda pair: pair[0])])


def grows_slowly(curve: Table) -> bool:
    """More slowly than T^(1/4) from the middle of its horizons on, as ln T does."""
    middle = (len(curve.rows) - 1) // 2
    horizons, regrets = curve["horizon"], curve["regret"]
    return bool(regrets[-1] <= regrets[middle] * (horizons[-1] / horizons[middle]) ** 0.25)


def draw_market(axes: Axes, cells: Table) -> None:
    """Slow growth gets a linear axis, with the bounds in an inset."""
    curves = cells.groups("broker")
    positive = min(cells["regret"]) > 0
    slow = all(grows_slowly(curve) for curve in curves.values())
    inset = style.bounds_inset(axes) if slow and positive and any(row["bound"] for row in cells.rows) else None
    for index, (broker, curve) in enumerate(curves.items()):
        errors = [0 if math.isnan(error) else 2 * error for error in curve["stderr"]]  # One run has none.
        axes.errorbar(curve["horizon"], curve["regret"], errors, capsize=2, label=literal(broker),
                      **style.points(index))
        if inset:
            inset.plot(curve["horizon"], curve["regret"], markersize=2, **style.points(index))
        if any(row["bound"] for row in curve.rows):
            (inset or axes).plot(curve["horizon"], curve["bound"], label=f"bound for {literal(broker)}",
                                 fillstyle="none", **style.UPPER_BOUND | style.points(index))
    axes.set(xscale="log", yscale="log" if positive and not slow else "linear", xlabel="horizon $T$",
             ylabel=r"regret $R_T$ $\pm$ 2 standard errors")
    if inset:
        axes.set_ylim(0, 1.7 * axes.get_ylim()[1])


def legend_below(axes: Axes) -> int:
    """The regrets, and then their bounds. Returns the number of lines."""
    entries = sorted(zip(*axes.get_legend_handles_labels()), key=lambda entry: isinstance(entry[0], Line2D))
    columns = 2 if all(len(label) <= 22 for _, label in entries) else 1
    under_label = axes.transAxes + ScaledTranslation(0, -0.45, axes.figure.dpi_scale_trans)
    axes.legend(*zip(*entries), loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=under_label, ncol=columns)
    return math.ceil(len(entries) / columns)


def draw_cells(cells: Table, blank: Figure | None = None) -> Figure:
    """A panel for each market, with a curve for each broker."""
    markets = cells.groups("market")
    columns = min(len(markets), 3)
    rows = math.ceil(len(markets) / columns)
    figure, panels = style.panels(columns=columns, rows=rows, blank=blank)
    for axes, (market, on_market) in zip(panels, markets.items()):
        draw_market(axes, on_market)
        axes.set_title(literal(market))
    legend_lines = max(map(legend_below, panels[:len(markets)]))
    figure.set_figheight(figure.get_figheight() + rows * legend_lines / 5)
    for unused in panels[len(markets):]:
        unused.remove()
    return figure


def draw(path: Path) -> Figure:
    return draw_cells(read(path))
