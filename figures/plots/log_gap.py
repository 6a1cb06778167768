from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""The worst regret found, over $\ln(MT)$, with 95% bands: a rate of $\ln(MT)$ would be a level line. The
    dash-dotted lines are the Bayes lower bounds that hold for every broker."""
    figure, panels = style.panels(columns=2, height=3.9)
    for axes, (broker, points) in zip(panels, results.table("data/log_gap.csv").groups("broker").items()):
        for index, (depth, curve) in enumerate(points.groups("log2_m").items()):
            style.measured(axes, curve, index, f"$M = 2^{{{depth}}}$")
            axes.plot(curve["horizon"], curve["exact_lower_bound"], markevery=[0, -1], fillstyle="none",
                      **style.EXACT_BOUND | style.points(index))
        axes.set(title=broker, xscale="log", yscale="log", xlabel="horizon $T$", ylabel=r"worst $R_T\,/\,\ln(MT)$")
    panels[1].sharey(panels[0])
    panels[1].legend(loc="upper center", ncol=3)
    return figure
