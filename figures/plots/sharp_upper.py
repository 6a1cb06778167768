from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""Computed values. The envelope holds on every continuous cdf, and runs parallel to FEM's regret on the uniform
    market: its slope of $\tfrac14$ cannot be improved."""
    figure, (axes,) = style.panels()
    curve = results.table("data/sharp_upper.csv")
    axes.plot(curve["horizon"], curve["theorem_1"], label="Theorem 1", **style.UPPER_BOUND)
    axes.plot(curve["horizon"], curve["envelope"], label="our envelope", color="black")
    axes.plot(curve["horizon"], curve["kinked"], label="FEM, with a kink at the median", **style.points(1))
    axes.plot(curve["horizon"], curve["uniform"], label="FEM, uniform", **style.points(0))
    axes.set(xscale="log", xlabel="horizon $T$", ylabel="regret $R_T$", ylim=(0, 7))
    axes.legend(loc="upper center")
    return figure
