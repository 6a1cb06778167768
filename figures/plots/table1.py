import re

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from figures import style
from figures.results import Results, Table

CHECK = {"color": "black", "linestyle": "", "marker": "x", "markersize": 3.5, "markeredgewidth": 0.6, "zorder": 4}


def draw_bounds(axes: Axes, series: dict[str, Table]) -> None:
    bounds_differ = len({tuple(points["upper_bound"]) for points in series.values()}) > 1
    for index, points in enumerate(series.values()):
        colour = {"color": style.COLOURS[index]} if bounds_differ else {}
        axes.plot(points["horizon"], points["upper_bound"], **style.UPPER_BOUND | colour, zorder=3)
        axes.plot(points["horizon"], points["lower_bound"], **style.LOWER_BOUND | colour)
        axes.plot(points["horizon"], points["exact_lower_bound"], **style.EXACT_BOUND | colour)


def draw_checks(axes: Axes, points: Table) -> None:
    computed = points.groups("method").get("computed", Table([]))
    axes.errorbar(computed["horizon"], computed["simulated"], [2 * error for error in computed["simulated_stderr"]],
                  elinewidth=0.6, **CHECK)


def draw_logarithmic(axes: Axes, series: dict[str, Table], ours: dict[str, Table]) -> None:
    inset = style.bounds_inset(axes)
    for index, points in enumerate(series.values()):
        inset.plot(points["horizon"], points["regret"], color=style.COLOURS[index])
    draw_bounds(inset, series)
    for index, points in enumerate(ours.values()):
        axes.plot(points["horizon"], points["regret"], markerfacecolor="white", linewidth=0.8, **style.points(index),
                  label="hollow: bracket (ours)" if index == 0 else None)
    highest = max(max(points["ci_high"]) for points in series.values())
    axes.set_ylim(0, (1.9 if len(series) > 1 else 1.4) * highest)
    axes.legend(labelspacing=0.15, handletextpad=0.3, borderaxespad=0, fontsize=8 if ours else None,
                loc="upper right" if len(series) > 1 else "lower right")


def draw(results: Results) -> Figure:
    r"""The worst regret in each cell of Table 1, and its upper and lower bounds. A regret is computed where it can be,
    and a cross shows the simulation that checks it, with two standard errors; its horizons share their runs, and so
    err alike. Elsewhere a regret is simulated, with its 95% band. The logarithmic cells have a linear axis, on which
    $\ln T$ is a straight line, and their bounds in an inset. Where the bounds depend on $M$, each has the colour of its
    curve. In the two linear cells both brokers lose all that can be lost."""
    figure, panels = style.panels(columns=3, rows=2, height=3.4)
    curves = results.table("data/table1_curves.csv").groups("cell")
    rates = [cell["rate_tex"].replace(r"\ln", r"\,\ln") for cell in results.json("table1.json")["cells"]]
    for axes, cell, rate in zip(panels, results.table("table1.csv").rows, rates):
        series = curves[cell["cell"]].groups("series")
        for index, (label, points) in enumerate(series.items()):
            # Where curves coincide, the first shows around the later ones.
            style.measured(axes, points, index, re.sub(r"M = 2\^(\d+)", r"$M = 2^{\1}$", label),
                           markersize=7 if index == 0 and len(series) == 2 else 3.5)
            if "simulated" in points:
                draw_checks(axes, points)
        failed = "" if cell["verdict"] == "holds" else " (FAILS)"
        departure = f", {cell['departure']}".replace("Ψ", r"$\Psi$") if cell.get("departure") else ""
        axes.set(title=f"{cell['feedback']}, {cell['regularity']}{failed}\n${rate}${departure}", xscale="log",
                 xlabel="horizon $T$", ylabel="regret $R_T$")
        if "ln" in rate:
            draw_logarithmic(axes, series, curves.get(cell["cell"] + "-ours", Table([])).groups("series"))
        else:
            draw_bounds(axes, series)
            axes.set_yscale("log")
            axes.legend(labelspacing=0.15, loc="upper left")
    keys = {"upper bound": style.UPPER_BOUND, "Bayes lower bound": style.EXACT_BOUND,
            "the paper's lower bound": style.LOWER_BOUND}
    if "simulated" in results.table("data/table1_curves.csv"):
        keys["simulation of a computed regret"] = CHECK
    figure.legend([Line2D([], [], **key) for key in keys.values()], keys, loc="lower center", ncol=len(keys))
    figure.get_layout_engine().set(rect=(0, 0.04, 1, 0.96))
    return figure
