from matplotlib.axes import Axes
from matplotlib.figure import Figure

from figures import style
from figures.results import Results, Table

# A baseline has the colour of the broker that gets the same feedback.
BROKERS = {"track": (0, "track, 2 bits"), "nudge": (0, "the best nudge, 2 bits"),
           "recent": (1, "recent, full feedback"), "window": (1, "the best window, full feedback")}


def growth(axes: Axes, table: Table, amount: str) -> None:
    curves = table.groups("kind")
    for kind, (index, label) in BROKERS.items():
        look = {} if kind in ("track", "recent") else {"linestyle": "--", "linewidth": 1, "markerfacecolor": "white"}
        style.measured(axes, curves[kind], index, label, x=amount, **look)
    axes.plot(curves["track"][amount], curves["track"]["lower_bound"], label="lower bound", **style.LOWER_BOUND)
    axes.set(xscale="log", yscale="log", ylabel=f"regret at $T$ = {table['horizon'][0]:,.0f}")


def draw(results: Results) -> Figure:
    r"""Measured regrets with 95% bands. Left: the market switches $S$ times between two overlapping intervals. Right:
    an interval of width $1/(4V)$ slides by $\frac14$. Our brokers grow about as the lower bounds do, which hold for
    each broker's worst market. Each baseline has its best power of 2 for each point, chosen in hindsight. It beats
    our broker on every slide, and when switches are frequent."""
    figure, (left, right) = style.panels(columns=2, height=3.6)
    growth(left, results.table("data/drift_switches.csv"), "switches")
    growth(right, results.table("data/drift_slides.csv"), "variation")
    left.set(xlabel="switches $S$", title="a market that switches", ylim=(None, 3e4))
    right.set(xlabel="variation $V$", title="a market that slides")
    left.legend(loc="upper left")
    return figure
