from matplotlib.axes import Axes
from matplotlib.figure import Figure

from figures import style
from figures.results import Results, Table

DEFAULTS = {"full": "auto", "2-bit": "auto-bits"}
TUNED = {"window": "best window", "nudge": "best nudge"}


def ratios(axes: Axes, cells: Table, means: Table, default: str) -> None:
    """A row for each rival, with the nearest at the top."""
    by_kind = cells.groups("kind")
    rivals = sorted((mean, row["kind"]) for mean, row in zip(means["ratio"], means.rows) if row["kind"] != default)
    for place, (mean, kind) in enumerate(rivals):
        markets = by_kind[kind]["ratio"]
        axes.plot(markets, [place] * len(markets), "o", color=style.COLOURS[5], alpha=0.7, label="a market")
        axes.plot(mean, place, "D", color=style.COLOURS[6], markersize=5, label="geometric mean")
        axes.annotate(f"{mean:.2f}" if mean < 10 else f"{mean:.0f}", (1, place), xycoords=("axes fraction", "data"),
                      va="center", fontsize=9)
    axes.axvline(1, **style.GUIDE)
    axes.set_yticks(range(len(rivals)), [TUNED.get(kind, kind) for _, kind in rivals])
    axes.set(xscale="log", xlim=(0.3, 400), ylim=(len(rivals) - 0.5, -0.5), xlabel=f"regret over that of {default}")


def draw(results: Results) -> Figure:
    """The measured regret of each broker over that of the default for its feedback, with 1 added to both, on fifteen
    markets at $T$ = 2,000. To the right of 1 the default wins. The window and the nudge have their best parameter for
    each market, chosen in hindsight. The broker ticks plays only the four markets that have ticks."""
    cells, means = results.table("data/auto.csv").groups("hold"), results.table("data/auto_means.csv").groups("hold")
    figure, panels = style.panels(columns=2, rows=2, height=3.1)
    for axes, (hold, feedback) in zip(panels, [(hold, feedback) for hold in cells for feedback in DEFAULTS]):
        ratios(axes, cells[hold].groups("feedback")[feedback], means[hold].groups("feedback")[feedback],
               DEFAULTS[feedback])
        axes.set_title(f"{feedback} feedback, " + ("a new price each round" if hold == "1" else f"held for {hold}"))
    panels[3].legend(handles=panels[3].lines[:2], loc="upper right")
    return figure
