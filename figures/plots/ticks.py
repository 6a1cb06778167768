from matplotlib.figure import Figure

from figures.comparison import compare
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""The broker ticks and the median search backtrack, with 95% bands, for prices in cents from 0 to 1000. The
    broker ticks finds a round heap early and any other heap late. Without heaps, its exploring is wasted."""
    return compare(results.table("data/ticks.csv"))
