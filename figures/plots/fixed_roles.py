from matplotlib.figure import Figure

from figures import style
from figures.results import Results

RATES = {"zoom": "zoom: roles, 2 bits", "cross": "cross: roles, full feedback",
         "bracket": "bracket: no roles, 2 bits", "fem": "FEM: no roles, full feedback"}
LOWER_BOUNDS = {"zoom": "$T^{2/3}/26$", "cross": r"$\sqrt{T}/16$"}
MARKETS = {"narrow": (4, "a narrow market"), "plateaus": (5, "two plateaus")}


def draw(results: Results) -> Figure:
    r"""Measured regrets with 95% bands. Left: without roles the regret grows as $\ln T$. With roles it grows as
    $\sqrt T$ with full feedback, and about as $T^{2/3}$ with 2 bits. For each $T$, those two brokers play a market
    from the proof of their lower bound, which is dotted. Right: a grid of prices misses a narrow market, but it beats
    zoom where the best prices form broad plateaus."""
    figure, (left, right) = style.panels(columns=2, height=4.0)
    curves = results.table("data/fixed_roles.csv").groups("series")
    for index, (broker, label) in enumerate(RATES.items()):
        style.measured(left, curves[broker], index, label)
    for index, (broker, label) in enumerate(LOWER_BOUNDS.items()):
        horizons, bounds = curves[broker]["horizon"], curves[broker]["lower_bound"]
        left.plot(horizons, bounds, linestyle=style.LOWER_BOUND["linestyle"], color=style.COLOURS[index])
        left.annotate(label, (horizons[-1], bounds[-1]), xytext=(4, -20), textcoords="offset points",
                      color=style.COLOURS[index], horizontalalignment="center")
    for market, (index, label) in MARKETS.items():
        style.measured(right, curves[f"zoom, {market}"], index, f"zoom, {label}")
        style.measured(right, curves[f"grid, {market}"], index, f"the grid, {label}", linestyle="--", linewidth=1,
                       markerfacecolor="white")
    for axes in (left, right):
        axes.set(xscale="log", yscale="log", xlabel="rounds $T$", ylabel="regret")
        style.legend_above(axes)
    return figure
