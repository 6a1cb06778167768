"""Single runs, round by round."""

from typing import Any

import numpy as np
import pandas as pd

from . import _core
from .arguments import Whole, experiment_of, simulation_options, spec_of, warn_of
from .brokers import BrokerLike
from .market import Market, market_of
from .options import taking_options
from .running import Call
from .values import Tick

ROW = np.dtype([("run", np.int64), ("round", np.int64), ("price", float), ("best_price", float), ("loss", float)])


@taking_options("simulation", but={"stepwise", "leap"})
def trace(broker: BrokerLike, market: str | Market, horizon: Whole, runs: Whole = 5, seed: int = 1, *,
          tick: Tick | None = None, threads: int | None = None, **options: Any) -> pd.DataFrame:
    """Give run, round, price, best_price and loss for the runs that simulate(stepwise=True) plays.

    A run has at most 10,000 rows. Past that a row stands for several rounds: `round` and the prices are those of the
    last, and `loss` is their sum. Prices are in the units of the market's values, and with a tick they are ticks.
    """
    call, rounds, law = Call("trace", threads), _core.parse_horizon(str(horizon)), market_of(market)
    cell = experiment_of(spec_of(broker, rounds, call), law, rounds,
                         simulation_options(runs=runs, seed=seed, tick=tick, stepwise=True, leap=False, **options))
    warn_of([cell.notice])
    call.python_rounds = rounds * cell.runs
    rows = call.run(lambda job: _core.trace(job, cell), not isinstance(broker, str))
    frame = pd.DataFrame(np.frombuffer(rows, ROW), copy=True)
    frame.attrs.update(broker=cell.broker.name, market=law.name)
    return frame
