from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    """On a skewed market the two objectives disagree. Volume peaks at the median and gain from trade at the mean, and
    each peak gives up the marked share of the other (left, computed). FEM and the mean broker each learn their own peak
    (right, means over runs)."""
    figure, (left, right) = style.panels(columns=2, height=3.5)
    prices = results.table("data/gain_from_trade_prices.csv")
    objectives = {"volume": "trading volume", "gain": "gain from trade"}
    for index, (column, label) in enumerate(objectives.items()):
        left.plot(prices["price"], prices[column], label=label, **style.line(index))
    for peak, column, side in [("median", "gain", 3), ("mean", "volume", -22)]:
        row = prices.groups("is")[peak]
        left.vlines(row["price"][0], 0, 1, **style.GUIDE)
        left.plot(row["price"], row[column], "o", color="black")
        left.annotate(f"{row[column][0]:.0%}", (row["price"][0], row[column][0]), (side, -11),
                      textcoords="offset points")
        left.annotate(peak, (row["price"][0], 1), (0, 5), textcoords="offset points", ha="center")
    left.set(title=prices.rows[0]["market"], xlabel="price $p$", ylabel="share of the best", xlim=(0, 0.5))
    left.legend(loc="lower right")

    for marker, (broker, curve) in enumerate(results.table("data/gain_from_trade_rounds.csv").groups("broker").items()):
        for index, (column, label) in enumerate(objectives.items()):
            right.plot(curve["round"], curve[column], label=f"{broker}: {label}", marker=style.MARKERS[marker],
                       markevery=3, fillstyle="none" if marker else "full", markersize=5, **style.line(index))
    right.set(xscale="log", xlabel="round $t$", ylabel="share of the best, at the price $P_t$")
    right.legend(loc="lower right")
    for axes in (left, right):
        axes.set_ylim(0.3, 1.08)
    return figure
