"""Figures and tables, by the code of `brokerage-figures`. What needs matplotlib is imported late, for it is slow."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from ._figures import cells, results, rounds, tex_table
from .market import Market
from .results import Replay

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def is_comparison(frame: object) -> bool:
    return isinstance(frame, pd.DataFrame) and not frame.empty and set(cells.COLUMNS) <= set(frame.columns)


def cells_of(frame: pd.DataFrame) -> Any:
    return cells.cells_of(results.Table([{column: "" if pd.isna(value) else str(value) for column, value in row.items()}
                                         for row in frame[cells.COLUMNS].to_dict("records")]), "the frame")


def drawing_of(subject: object, bounds: bool, title: str | None) -> Callable[..., None]:
    from ._figures import market, sweep, trace
    from .market_curves import market_curves

    if isinstance(subject, Market):
        cdfs, rewards = market_curves(subject)
        return partial(market.draw, title=subject.name if title is None else title, cdfs=cdfs, rewards=rewards,
                       span=subject._narrow_span())
    if isinstance(subject, Replay):
        if subject.trace is None:
            raise ValueError("this replay comes from a version that kept no rounds; call replay() again")
        return partial(drawing_of(subject.trace, bounds, title), best_price=subject.best_price)
    if is_comparison(subject):
        return partial(sweep.draw, cells=cells_of(subject), bounds=bounds, title=title)
    if isinstance(subject, pd.DataFrame) and "first" in subject and subject["first"].dtype == bool:
        subject = subject.drop(columns=["first", "second"])  # A ledger of answers, which are no valuations.
    if isinstance(subject, pd.DataFrame) and (form := rounds.form_of(subject.columns)):
        rows = subject.sort_values("round", kind="stable").itertuples(index=False, name=None)
        played = rounds.collect(list(subject.columns), form, rows, str(subject.attrs.get("broker", "broker")))
        return partial(trace.draw, rounds=played, span=subject.attrs.get("valuations"),
                       title=str(subject.attrs.get("market", "")) if title is None else title)
    raise ValueError("plot needs a Market, or what trace(), replay() or compare() returns. The last is a data frame "
                     "with rows and the columns " + ",".join(cells.COLUMNS))


def plot(frame: pd.DataFrame | Replay | Market, *, width: float | None = None, bounds: bool = True,
         title: str | None = None) -> "Figure":
    """Plot a Market, or what compare(), trace() or replay() returns, or a frame of the program's CSV of those, or
    a live broker's ledger.

    A comparison gets a panel for each market and a curve for each broker, or a dot plot if it has one horizon.
    `width` is in inches, such as 3.25 for one column of a paper. `bounds=False` leaves out a comparison's bounds.
    `title` takes the place of the market's name, or stands above several markets.

    The figure is pyplot's, so pyplot.show() shows it, and its savefig() embeds no Type 3 font. Your own matplotlib
    settings stay as they are.
    """
    from matplotlib import pyplot

    from ._figures import page

    try:
        inches = page.checked_width(width)
        draw = drawing_of(frame, bool(bounds), None if title is None else str(title))
        # Outside our settings: a first figure loads the backend, and their end would undo its interactive mode.
        figure: Figure = pyplot.figure(FigureClass=page.PaperFigure)
        try:
            draw(figure, width=inches)
        except BaseException:
            pyplot.close(figure)
            raise
    except results.InputError as error:
        raise ValueError(str(error)) from None
    return figure


def table(frame: pd.DataFrame | Replay) -> str:
    """What compare() returns, as a LaTeX tabular for booktabs: the mean regret ± one standard error, with a column for
    each broker, a row for each market and horizon, and the least of each row in bold.

    What replay() returns gets a row for each broker: its trades, and those less the first's ± one standard error.
    """
    if isinstance(frame, Replay):
        yardsticks = {"best fixed price": frame.best_trades, "best price for each kind": frame.best_trades_by_kind}
        return str(tex_table.replay_tabular(frame.brokers, yardsticks))
    if not is_comparison(frame):
        raise ValueError("table needs what replay() returns, or a data frame from compare(), with rows and the columns "
                         + ",".join(cells.COLUMNS))
    try:
        return str(tex_table.tabular(cells_of(frame)))
    except results.InputError as error:
        raise ValueError(str(error)) from None
