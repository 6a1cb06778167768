"""Every broker on every market at every horizon."""

from collections.abc import Iterable
from itertools import product

import pandas as pd

from . import _core
from .commands import Brokers, Whole, experiment_of, several, specs_of, told_apart, warn_of
from .market import Market, market_of
from .running import Call
from .values import Tick

SWEEP_COLUMNS = ["broker", "market", "horizon", "runs", "seed", "regret", "stderr", "bound"]


def compare(brokers: Brokers, markets: str | Market | Iterable[str | Market], horizons: Whole | Iterable[Whole],
            runs: Whole = 100, seed: int = 1, *, threads: int | None = None, tick: Tick | None = None) -> pd.DataFrame:
    """Simulate each broker on each market at each horizon, and give a row for each with the columns of a sweep.

    A dict of brokers names them. Every cell is validated before the first is played.
    """
    call = Call("compare", threads)
    rounds = [_core.parse_horizon(str(horizon)) for horizon in several(horizons, "horizons")]
    laws = [market_of(market) for market in several(markets, "markets")]
    grid = product(specs_of(brokers, rounds[0], call), zip(told_apart(law.name for law in laws), laws), rounds)
    rows = [(broker, market, in_python, experiment_of(spec, law, horizon, runs, seed, tick))
            for (broker, spec, in_python), (market, law), horizon in grid]
    warn_of({market: cell.notice for _, market, _, cell in rows}.values())
    own = [cell for _, _, in_python, cell in rows if in_python]
    built_in = [cell for _, _, in_python, cell in rows if not in_python]
    call.python_rounds = sum(cell.horizon * cell.runs for cell in own)
    # One at a time, for a batch takes brokers of one name for the same.
    curves = call.run(lambda job: [_core.simulate_all(job, [cell])[0] for cell in own], in_python=True)
    curves += call.run(lambda job: _core.simulate_all(job, built_in))
    last = {cell: curve[-1] for cell, curve in zip(own + built_in, curves)}
    return pd.DataFrame([(broker, market, cell.horizon, cell.runs, cell.seed, *last[cell][1:], cell.bound)
                         for broker, market, _, cell in rows],
                        columns=SWEEP_COLUMNS).astype({"stderr": float, "bound": float})
