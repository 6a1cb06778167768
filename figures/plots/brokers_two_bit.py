from matplotlib.figure import Figure

from figures.comparison import compare
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""All 2-bit brokers, with 95% bands, on a skewed market and on a narrow one. The bandit grows as a power of
    $T$, and the searches as $\ln T$ or its square. A fixed price and a fixed nudge lose a constant a round."""
    return compare(results.table("data/brokers_two_bit.csv"), logarithmic=("mbs", "backtrack", "bracket", "track"))
