from matplotlib.figure import Figure

from figures import style
from figures.results import Results


def draw(results: Results) -> Figure:
    """Each point is a market of the family, with 95% bars. Below the solid line our broker beats MBS, and below the
    dashed one by a factor of five."""
    family = results.table("data/backtrack.csv")
    brokers = [broker for broker in ["bracket", "backtrack"] if broker in family]
    figure, panels = style.panels(columns=len(brokers), height=3.8)
    for axes, broker in zip(panels, brokers):
        for index, (kind, markets) in enumerate(family.groups("kind").items()):
            axes.errorbar(markets["mbs"], markets[broker], markets[f"{broker}_radius"], markets["mbs_radius"],
                          linestyle="", elinewidth=0.7, markersize=5, label=kind, **style.points(index))
        guide = [2.0 ** (step / 4) for step in range(9, 41)]
        axes.plot([0, *guide], [0, *guide], label="equal", **style.GUIDE)
        axes.plot(guide, [x / 5 for x in guide], label="a fifth", **style.UPPER_BOUND)
        axes.set_xscale("symlog", linthresh=1, linscale=0.4)
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)
        axes.set(xlim=(-0.3, 1100), ylim=(0, 300), ylabel=f"regret of {broker}",
                 xlabel=f"regret of MBS at $T$ = {family['horizon'][0]:,.0f}")
    panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
