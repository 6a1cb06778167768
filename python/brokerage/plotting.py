"""The plot of a comparison, by the code that plots the program's sweeps."""

from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(frame: pd.DataFrame) -> "Figure":
    """Plot what compare() returns, or a sweep's CSV: a panel for each market, with a curve for each broker.

    The figure is pyplot's, so pyplot.show() shows it. Your own matplotlib settings stay as they are.
    """
    from matplotlib import pyplot  # Slow to import, and most calls do without it.

    from ._figures import results, style, sweep

    if not isinstance(frame, pd.DataFrame) or frame.empty or not set(sweep.COLUMNS) <= set(frame.columns):
        raise ValueError("plot needs a data frame from compare(), with rows and the columns " + ",".join(sweep.COLUMNS))
    table = results.Table([{column: "" if pd.isna(value) else str(value) for column, value in row.items()}
                           for row in frame[sweep.COLUMNS].to_dict("records")])
    try:
        cells = sweep.drawable(table, "the frame")
        # A first figure loads the backend, and rc_context would undo its settings, such as interactive mode.
        figure: Figure = pyplot.figure(constrained_layout=True)
        with pyplot.rc_context(style.SETTINGS):
            sweep.draw_cells(cells, figure)
            figure.draw_without_rendering()  # The ticks are made now, in this style.
    except results.InputError as error:
        raise ValueError(str(error)) from None
    return figure
