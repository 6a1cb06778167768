from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""FEM's regret is a straight line in $\ln T$, above the Bayes regret that no broker can beat on all the tilts
    and far below Theorem 1's bound (inset, dashed). The simulation, with its 95% band, follows the computed value."""
    figure, (axes,) = style.panels()
    curve = results.table("data/theorem_1.csv")
    inset = style.bounds_inset(axes, (0.09, 0.6, 0.3, 0.33))
    inset.plot(curve["horizon"], curve["upper_bound"], **style.UPPER_BOUND)
    inset.plot(curve["horizon"], curve["exact"], color=style.COLOURS[0])
    inset.plot(curve["horizon"], curve["exact_lower_bound"], **style.EXACT_BOUND)
    style.measured(axes, curve, 0, f"FEM on {curve.rows[0]['market']}, {curve.rows[0]['runs']} runs", markevery=5)
    axes.plot(curve["horizon"], curve["exact"], label="FEM, computed", **style.line(1))
    axes.plot(curve["horizon"], curve["exact_lower_bound"], label="Bayes regret on the tilts", **style.EXACT_BOUND)
    axes.set(xscale="log", xlabel="horizon $T$", ylabel="regret $R_T$", ylim=(0, None))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.15))
    return figure
