from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    r"""Computed slopes in $\ln T$. Wider tails give a higher lower bound, but their narrower prior takes longer to
    be forgotten. Both sides approach $\tfrac14$."""
    figure, (axes,) = style.panels()
    families = results.table("data/sharp_lower.csv").groups("tails")
    any_family = next(iter(families.values()))
    axes.plot(any_family["horizon"], any_family["upper_slope"], label="FEM, at most", color="black")
    for index, (tails, curve) in enumerate(reversed(families.items())):
        axes.plot(curve["horizon"], curve["lower_slope"], label=f"any broker, at least: $w = {tails}$", markevery=5,
                  **style.points(index))
    axes.plot(any_family["horizon"], any_family["paper_tilts"], label="the same on the paper's tilts",
              **style.EXACT_BOUND)
    axes.set(xscale="log", xlabel="round $T$", ylabel=r"$T$ times the loss of round $T$", ylim=(0, 0.55))
    axes.legend(loc="upper right")
    return figure
