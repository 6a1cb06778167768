"""A comparison in one row for each broker."""

import numpy as np
import pandas as pd

from .plotting import is_comparison


def summary(frame: pd.DataFrame, *, against: str | None = None) -> pd.DataFrame:
    """Each other broker of what compare() returns against this one, by default the first, on the cells that both have.

    `ratio` is the geometric mean of its regret over that one's, in the `ratios` cells where neither is 0. It `wins` a
    cell if its regret is lower by more than two standard errors of the difference, with the runs taken as independent.
    `losses` are the reverse, and all other cells are `ties`, as are those of a single run.
    """
    if not is_comparison(frame):
        raise ValueError("summary needs a data frame from compare(), with at least one row")
    brokers, keys = list(frame["broker"].unique()), ["market", "horizon"]
    if (against := brokers[0] if against is None else against) not in brokers:
        raise ValueError(f"against= is {against!r}, and the brokers are {', '.join(map(repr, brokers))}")
    if frame.duplicated(["broker", *keys]).any():
        raise ValueError("a broker has several rows for one market and horizon; keep one, or give them different names")
    cells = frame.dropna(subset=["regret"])
    pairs = cells.merge(cells[cells["broker"] == against], on=keys, suffixes=("", "_0"))
    rows = []
    for broker in [one for one in brokers if one != against]:
        own = pairs[pairs["broker"] == broker]
        gap, noise = own["regret"] - own["regret_0"], 2 * np.hypot(own["stderr"], own["stderr_0"])
        positive = own[(own["regret"] > 0) & (own["regret_0"] > 0)]
        wins, losses = int((gap < -noise).sum()), int((gap > noise).sum())
        rows.append((broker, np.exp(np.log(positive["regret"] / positive["regret_0"]).mean()), len(positive), wins,
                     losses, len(own) - wins - losses))
    return pd.DataFrame(rows, columns=["broker", "ratio", "ratios", "wins", "losses", "ties"])
