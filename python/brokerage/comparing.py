"""Every broker on every market at every horizon."""

import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from decimal import Decimal
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from .arguments import (Brokers, Whole, experiment_of, names_column, several, simulation_options, sources_of, spec_of,
                        told_apart, warn_of)
from .market import Market
from .options import Options, taking_options
from .running import Call
from .settings import MarketLike, OwnMarket, playable
from .sharing import Cell, shared_out
from .values import Tick

Markets = MarketLike | Iterable[MarketLike] | Mapping[str, MarketLike]
Bound = Callable[[Any, int], float | None]
SWEEP_COLUMNS = ["broker", "market", "horizon", "runs", "seed", "regret", "stderr", "bound"]


class Batch:
    """Cells that have been validated, and where to play them."""

    def __init__(self, call: Call, cells: list[Cell], options: Options, processes: int | None,
                 executor: Executor | None) -> None:
        if executor is not None and (isinstance(executor, type) or not callable(getattr(executor, "submit", None))):
            raise ValueError(f"the executor is {reprlib.repr(executor)}; it must be an object with the method submit, "
                             "such as concurrent.futures.ProcessPoolExecutor(4)")
        _core.Job(False, call.threads)  # Validates the threads.
        self.call, self.cells, self.options, self.executor = call, cells, options, executor
        self.workers = None if processes is None else _core.parse_workers(str(processes))
        specs = {broker: spec_of(broker, cells[0].horizon, call) for broker in dict.fromkeys(x.broker for x in cells)}
        self.experiments = [experiment_of(specs[broker], market, horizon, options) for broker, market, horizon in cells]
        self.runs, self.seed = self.experiments[0].runs, self.experiments[0].seed

    def play(self) -> list[tuple[float, float | None]]:
        """The regret and the standard error of each cell."""
        if self.executor is not None:
            return self.shared_out(self.cells)
        pairs = list(zip(self.cells, self.experiments))
        own = iter(self.play_own([pair for pair in pairs if pair[0].in_python]))
        built_in = [experiment for cell, experiment in pairs if not cell.in_python]
        curves = iter(self.call.run(lambda job: _core.simulate_all(job, built_in)))
        return [next(own) if cell.in_python else next(curves)[-1][1:] for cell in self.cells]

    def shared_out(self, cells: list[Cell]) -> list[tuple[float, float | None]]:
        return shared_out(cells, self.runs, self.options, self.executor, self.workers, self.call.progress.label)

    def play_own(self, pairs: list[tuple[Cell, _core.Experiment]]) -> list[tuple[float, float | None]]:
        if pairs and self.workers not in (None, 1):
            return self.shared_out([cell for cell, _ in pairs])
        self.call.python_rounds = self.runs * sum(cell.horizon for cell, _ in pairs)
        # One at a time, for a batch of the engine takes brokers of one name for the same.
        return self.call.run(lambda job: [_core.simulate_all(job, [one])[0][-1][1:] for _, one in pairs], True)


def markets_of(markets: Markets) -> dict[str, Market | OwnMarket]:
    """By their labels."""
    laws = [playable(one) for one in several(markets.values() if isinstance(markets, Mapping) else markets, "markets")]
    return dict(zip(told_apart(map(str, markets) if isinstance(markets, Mapping) else (x.name for x in laws)), laws))


def checked_bound(value: Any, market: str, horizon: int) -> float | None:
    if value is None:
        return None
    number: Any = value.item() if isinstance(value, np.ndarray) and value.ndim == 0 else value
    with suppress(OverflowError):
        if isinstance(number, (numbers.Real, Decimal)) and not isinstance(number, bool):
            if 0 <= float(number) < math.inf:
                return float(number)
    raise ValueError(f"bound gave {reprlib.repr(value)} for the market {reprlib.repr(market)} at the horizon "
                     f"{horizon}; it must give a finite number that is at least 0, or None")


@taking_options("simulation")
def compare(brokers: Brokers, markets: Markets, horizons: Whole | Iterable[Whole], runs: Whole = 100, seed: int = 1, *,
            threads: int | None = None, tick: Tick | None = None, leap: bool = False, processes: int | None = None,
            executor: Executor | None = None, bound: Bound | None = None, **options: Any) -> pd.DataFrame:
    """Simulate each broker on each market at each horizon, and give a row for each with the columns of a sweep.

    A dict of brokers, or of markets, names them. Every cell is validated before the first is played.

    `processes` plays the Python brokers and markets in that many processes. An `executor` plays all and is left open;
    `processes` may then say how many workers it has. Neither changes a bit of the frame.

    `bound(market, horizon)` is your conjecture, or None. It fills the column `bound` where a broker has no proven one.
    """
    if bound is not None and not callable(bound):
        raise ValueError(f"the bound is {reprlib.repr(bound)}; it must be a function of the market and the horizon")
    rounds = [_core.parse_horizon(str(horizon)) for horizon in several(horizons, "horizons")]
    laws = markets_of(markets)
    sources = sources_of(brokers, rounds[0])
    rows = list(product(sources, laws, rounds))
    batch = Batch(Call("compare", threads), [Cell(sources[broker], laws[market], t) for broker, market, t in rows],
                  simulation_options(runs=runs, seed=seed, tick=tick, leap=leap, **options), processes, executor)

    @cache
    def conjectured(market: str, horizon: int) -> float | None:
        given = law if isinstance(law := laws[market], Market) else law.make
        return None if bound is None else checked_bound(bound(given, horizon), market, horizon)

    proven = [experiment.bound for experiment in batch.experiments]
    bounds = [conjectured(*row[1:]) if known is None else known for row, known in zip(rows, proven)]
    warn_of(one.notice for one in {row[1]: one for row, one in zip(rows, batch.experiments)}.values())
    frame = pd.DataFrame([(*row, batch.runs, batch.seed, *estimate, limit)
                          for row, estimate, limit in zip(rows, batch.play(), bounds)],
                         columns=SWEEP_COLUMNS).astype({"stderr": float, "bound": float})
    return frame.assign(broker=names_column(row[0] for row in rows), market=names_column(row[1] for row in rows))
