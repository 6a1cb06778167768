from matplotlib.figure import Figure

from figures import style
from figures.comparison import compare
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""The measured regrets with two features and a constant, with 95% bands. The broker filter sees 2 bits, regress
    sees the valuations, and backtrack ignores the features. The dashed line is the derived bound on even-odds, which is
    too slow to play. It does not bind the others, and on the spike regress exceeds it."""
    table = results.table("data/side_information.csv")
    figure = compare(table)
    for axes, cells in zip(figure.axes, table.groups("market").values()):
        curve = cells.groups("broker")["filter"]
        axes.plot(curve["horizon"], curve["even_odds_bound"], label="bound on even-odds", **style.UPPER_BOUND)
    figure.axes[0].legend(loc="upper left")
    return figure
