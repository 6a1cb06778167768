import re

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    """The worst regret measured in each cell of Table 1, with its 95% band, between its upper and lower bounds.
    Where the bounds depend on $M$, each has the colour of its curve. In the two linear cells both
    brokers lose all that can be lost."""
    figure, panels = style.panels(columns=3, rows=2, height=3.3)
    curves = results.table("data/table1_curves.csv").groups("cell")
    rates = [cell["rate_tex"].replace(r"\ln", r"\,\ln") for cell in results.json("table1.json")["cells"]]
    for axes, cell, rate in zip(panels, results.table("table1.csv").rows, rates):
        series = curves[cell["cell"]].groups("series")
        bounds_differ = len({tuple(points["upper_bound"]) for points in series.values()}) > 1
        for index, (label, points) in enumerate(series.items()):
            # Where curves coincide, the first shows around the later ones.
            style.measured(axes, points, index, re.sub(r"M = 2\^(\d+)", r"$M = 2^{\1}$", label),
                           markersize=7 if index == 0 and len(series) == 2 else 3.5)
            colour = {"color": style.COLOURS[index]} if bounds_differ else {}
            axes.plot(points["horizon"], points["upper_bound"], **style.UPPER_BOUND | colour, zorder=3)
            axes.plot(points["horizon"], points["lower_bound"], **style.LOWER_BOUND | colour)
            axes.plot(points["horizon"], points["exact_lower_bound"], **style.EXACT_BOUND | colour)
        failed = "" if cell["verdict"] == "holds" else " (FAILS)"
        axes.set(title=f"{cell['feedback']}, {cell['regularity']}{failed}\n${rate}$", xscale="log", yscale="log",
                 xlabel="horizon $T$", ylabel="regret $R_T$")
        # The logarithmic cells have room between their two lower bounds.
        axes.legend(labelspacing=0.15, **({"loc": "center right", "bbox_to_anchor": (1, 0.29)}
                                          if "ln" in rate else {"loc": "upper left"}))
    keys = {"upper bound": style.UPPER_BOUND, "Bayes lower bound": style.EXACT_BOUND,
            "the paper's lower bound": style.LOWER_BOUND}
    figure.legend([Line2D([], [], **key) for key in keys.values()], keys, loc="lower center", ncol=len(keys))
    figure.get_layout_engine().set(rect=(0, 0.04, 1, 0.96))
    return figure
