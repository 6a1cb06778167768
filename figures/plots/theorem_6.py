from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""Computed regrets. Algorithm 3 as printed loses a constant amount a round, and crosses its own bound. With the
    true $\Psi$ it stops losing almost at once."""
    figure, (axes,) = style.panels()
    curves = results.table("data/theorem_6.csv")
    axes.plot(curves["horizon"], curves["printed"], label=r"FE$\Psi$ as printed", color=style.COLOURS[1])
    axes.plot(curves["horizon"], curves["upper_bound"], label="Theorem 6", **style.UPPER_BOUND)
    axes.plot(curves["horizon"], curves["corrected"], label=r"FE$\Psi$ corrected", markevery=40, **style.points(0))
    for breach in (row for row in curves.rows if row["first_breach"] == "1"):
        axes.annotate(f"$T$ = {breach['horizon']}", (float(breach["horizon"]), float(breach["printed"])), (20, -35),
                      textcoords="offset points", arrowprops={"arrowstyle": "->", "linewidth": 0.8})
    axes.set(title=curves.rows[0]["market"], xlabel="horizon $T$", ylabel="regret $R_T$")
    axes.legend(loc="upper left")
    return figure
