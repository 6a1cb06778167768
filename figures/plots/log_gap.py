from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""The worst regret found, over $\ln(MT)$, with 95% bands: a rate of $\ln(MT)$ is a level line. Dashed: our bound
    on bracket, for each $M$. Dash-dotted: the largest of the Bayes lower bounds, which hold for every broker."""
    brokers = results.table("data/log_gap.csv").groups("broker")
    figure, panels = style.panels(columns=len(brokers), height=3.7)
    for axes, (broker, points) in zip(panels, brokers.items()):
        for index, (depth, curve) in enumerate(points.groups("log2_m").items()):
            style.measured(axes, curve, index, f"$M = 2^{{{depth}}}$")
            if broker == "bracket":
                axes.plot(curve["horizon"], curve["upper_bound"], **style.UPPER_BOUND | {"color": style.COLOURS[index]})
        axes.plot(curve["horizon"], curve["exact_lower_bound"], **style.EXACT_BOUND)
        axes.set(title=broker, xscale="log", ylim=(0, 40), xlabel="horizon $T$", ylabel=r"worst $R_T\,/\,\ln(MT)$")
    panels[1].legend(loc="upper center", ncol=2)
    return figure
