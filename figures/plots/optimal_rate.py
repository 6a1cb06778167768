from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""Left, computed: a test that starts from the right scale costs about the same at every level, while one that
    starts from 0 costs more and more. Right: on intervals of width $1/M$ the regret of bracket, with its 95% band, is
    a straight line in $\log_2 M$, between our bound and the Bayes regret that no broker can beat on all such cdfs."""
    figure, (left, right) = style.panels(columns=2)
    tests = results.table("data/optimal_rate_tests.csv")
    left.plot(tests["level"], tests["without_hint"], label="the hint is 0", **style.points(1))
    left.plot(tests["level"], tests["with_hint"], label="the hint is the level", **style.points(0))
    left.set(xlabel=r"level $j$ of the price, $|\mu| = 2^{-j}$", ylabel="mean cost of a test", ylim=(0, None))
    left.legend(loc="upper left")

    regrets = results.table("data/optimal_rate_regrets.csv")
    right.plot(regrets["log2_m"], regrets["upper_bound"], label="our bound", **style.UPPER_BOUND)
    style.measured(right, regrets, 0, f"bracket, {regrets.rows[0]['runs']} runs", x="log2_m")
    right.plot(regrets["log2_m"], regrets["bayes_regret"], label="Bayes lower bound", **style.EXACT_BOUND)
    right.set(xlabel=r"$\log_2 M$", ylabel=f"regret at $T$ = {regrets['horizon'][0]:,.0f}", ylim=(0, None))
    right.legend(loc="upper left")
    return figure
