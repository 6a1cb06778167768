"""The layout of the figures that compare brokers."""

from matplotlib.figure import Figure

from figures import style
from figures.results import Table


def compare(table: Table, logarithmic: tuple[str, ...] = ()) -> Figure:
    """A panel for each market, with a curve for each broker. A second row has a linear axis that fits the brokers
    whose regret is `logarithmic`."""
    markets = table.groups("market")
    figure, panels = style.panels(columns=len(markets), rows=2 if logarithmic else 1, height=3.2)
    for place, axes in enumerate(panels):
        market, cells = list(markets.items())[place % len(markets)]
        curves = cells.groups("broker")
        for index, (broker, curve) in enumerate(curves.items()):
            look = {"linestyle": "--", "markerfacecolor": "white"} if index >= len(style.COLOURS) else {}
            style.measured(axes, curve, index, broker, markevery=max(1, len(curve.rows) // 9), **look)
        axes.set(xscale="log", xlabel="horizon $T$", ylabel="regret $R_T$")
        if place < len(markets):
            axes.set(title=market, yscale="log")
        else:
            highest = max(max(curves[broker]["ci_high"]) for broker in logarithmic if broker in curves)
            axes.set(title="the same, on a linear axis", ylim=(0, 1.1 * highest))
    panels[0].legend(loc="upper left", ncol=1 + len(curves) // 9, columnspacing=0.8)
    return figure
