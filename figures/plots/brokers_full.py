from matplotlib.figure import Figure

from figures.comparison import compare
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""All full-feedback brokers, with 95% bands, on a skewed market and on a narrow one. FEM and both FE$\Psi$
    nearly coincide. The grid pays about $\sqrt T$, and more while it is too coarse for the market. The mean loses a
    constant a round on the skewed market, and wins on the symmetric one, where it estimates the median too.
    These markets never change, so forgetting only costs: a factor for recent, and a constant a round for the window."""
    return compare(results.table("data/brokers_full.csv"), logarithmic=("fem", "fepsi", "fepsi-printed", "recent"))
