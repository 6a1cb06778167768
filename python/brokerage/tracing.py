"""Single runs, round by round."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from .arguments import Brokers, Whole, experiment_of, names_column, simulation_options, specs_of, warn_of
from .comparing import markets_of
from .market import Market
from .options import taking_options
from .running import Call
from .settings import MarketLike
from .values import Tick

ROW = np.dtype([("run", np.int64), ("round", np.int64), ("price", float), ("best_price", float), ("loss", float)])


@taking_options("simulation", but={"stepwise", "leap"})
def trace(broker: Brokers, market: MarketLike | Mapping[str, MarketLike], horizon: Whole, runs: Whole = 5,
          seed: int = 1, *, tick: Tick | None = None, threads: int | None = None, **options: Any) -> pd.DataFrame:
    """Give run, round, price, best_price and loss for the runs that simulate(stepwise=True) plays.

    A list or a dict of brokers adds a first column, `broker`. A dict of one market names it.

    A run has at most 10,000 rows. Past that a row stands for several rounds: `round` and the prices are those of the
    last, and `loss` is their sum. Prices are in the units of the market's values, and with a tick they are ticks.
    """
    call, rounds, laws = Call("trace", threads), _core.parse_horizon(str(horizon)), markets_of(market)
    if len(laws) > 1:
        raise ValueError(f"a trace follows one market, and {len(laws)} are given")
    [(name, law)], specs = laws.items(), specs_of(broker, rounds, call)
    run = simulation_options(runs=runs, seed=seed, tick=tick, stepwise=True, leap=False, **options)
    cells = [experiment_of(spec, law, rounds, run) for _, spec, _ in specs]
    warn_of([cells[0].notice])
    call.python_rounds = rounds * cells[0].runs * sum(own for _, _, own in specs)
    rows = [np.frombuffer(call.run(lambda job: _core.trace(job, cell), own or not isinstance(law, Market)), ROW)
            for cell, (_, _, own) in zip(cells, specs)]
    frame = pd.DataFrame(np.concatenate(rows))
    if np.iterable(broker) and not isinstance(broker, str):
        labels = names_column(label for label, _, _ in specs).repeat(len(rows[0]))
        frame.insert(0, "broker", labels.reset_index(drop=True))
    frame.attrs.update(broker=specs[0][0], market=name)
    if isinstance(law, Market) and (span := law._narrow_span()):
        frame.attrs.update(valuations=span)
    return frame
