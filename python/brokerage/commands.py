"""The commands of the program, as functions."""

import json
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from .arguments import (Brokers, Whole, experiment_of, names_column, needs_python, simulation_options, spec_of,
                        specs_of, warn_of)
from .brokers import BrokerLike
from .comparing import compare
from .feature_columns import values_and_features
from .market import Market, market_of, read_options
from .options import taking_options, typed_options
from .results import Exact, Needle, Replay, Simulation, Verification
from .running import Call
from .settings import MarketLike, playable
from .values import Tick, typed

__all__ = ["compare", "exact", "needle_against", "replay", "simulate", "verify"]

MOST_KEPT_REGRETS = 10 ** 7
REPLAY_ROW = np.dtype([("round", np.int64), ("first", float), ("second", float), ("price", float),
                       ("trades", np.int64), ("best_trades", np.int64)])


@taking_options("simulation")
def simulate(broker: BrokerLike, market: MarketLike, horizon: Whole, runs: Whole = 100, seed: int = 1, *,
             threads: int | None = None, stepwise: bool = False, leap: bool = False,
             tick: Tick | None = None, **options: Any) -> Simulation:
    """Estimate a broker's regret on a market from independent runs.

    A broker is a name such as "fem", a subclass of TwoBitBroker or FullFeedbackBroker, or a callable that makes one.
    A market is a spec, a Market, or a subclass of Setting. The keywords are the command's flags.
    """
    call, rounds, law = Call("simulate", threads), _core.parse_horizon(str(horizon)), playable(market)
    run = simulation_options(runs=runs, seed=seed, stepwise=stepwise, leap=leap, tick=tick, **options)
    in_python = needs_python(broker, law)
    cell = experiment_of(spec_of(broker, rounds, call), law, rounds, run)
    warn_of([cell.notice])
    call.python_rounds = rounds * cell.runs
    if cell.runs <= MOST_KEPT_REGRETS:
        curve, packed = call.run(lambda job: _core.simulate_each(job, cell), in_python)
        regrets = np.frombuffer(packed).copy()
    else:
        [curve], regrets = call.run(lambda job: _core.simulate_all(job, [cell]), in_python), None
    _, regret, stderr = curve[-1]
    return Simulation(cell.broker.name, law.name, rounds, cell.runs, cell.seed, regret, stderr, cell.bound,
                      None if cell.bound is None else cell.bound_source,
                      pd.DataFrame(curve, columns=["t", "regret", "stderr"]).astype({"stderr": float}), cell.tick,
                      regrets, cell.hold)


def exact(broker: BrokerLike, market: str | Market, horizon: Whole) -> Exact:
    """Compute a regret without sampling: fem on a continuous cdf, mbs and bracket on any market, fepsi on a few
    atoms."""
    call, rounds, law = Call("exact"), _core.parse_horizon(str(horizon)), market_of(market)
    spec = spec_of(broker, rounds, call)
    computed = call.run(lambda job: _core.exact(job, spec, law._law, law._ends, rounds), not isinstance(broker, str))
    return Exact(spec.name, law.name, rounds, *computed)


def needle_against(broker: BrokerLike, horizon: Whole, *, depth: int | None = None, seed: int = 1) -> Needle:
    """Build the needle on which a 2-bit broker loses.

    It is 2^-depth wide. By default the depth is the horizon, or the most that the broker resolves: 52 if its first
    price is a float, and 4096 if it is a Fraction.
    """
    call = Call("needle_against")
    rounds = _core.parse_needle_horizon(str(horizon))
    spec = spec_of(broker, rounds, call)
    return Needle(*call.run(lambda job: _core.needle_against(job, spec, rounds, typed(depth), str(seed)),
                            not isinstance(broker, str)))


@taking_options("replay")
def replay(values: Any, broker: Brokers | None = None, *, range: tuple[float, float] | None = None,
           shuffle_rows: int | None = None, seed: int = 1, tick: Tick | None = None, seller: Hashable = None,
           buyer: Hashable = None, features: Any = None, missing: Any = None, **options: Any) -> Replay:
    """Play a broker, or several, through recorded valuations: two consecutive values a round, or a row of two columns.

    Without a broker it plays auto and auto-bits beside a few simple rules.

    The values are a list, an array, a series or a data frame. Each stands for its shortest decimal, so ties are exact.
    A row with a missing value is skipped and counted. The keywords are the command's flags: `seller` and `buyer` are
    the labels of two columns, and then p trades only if seller <= p <= buyer. `missing` is a word or a
    number that also marks a missing value, or a list of them.

    `features` names columns of the frame, or has a row of numbers or text for each row of values. With one column of
    values, a row is then paired with the next that has the same features.
    """
    call, run = Call("replay"), typed_options("replay", shuffle_rows=shuffle_rows, seed=seed, tick=tick,
                                              **options)
    read, columns = values_and_features(values, features, seller, buyer, missing)
    reading = read_options(range=range) | (read_options(column=[1, 2][:len(read.columns)]) if seller is None
                                           else read_options(seller=1, buyer=2))
    rounds = max(1, len(read.numbers) // 2)
    if broker is None:
        broker = _core.brokers_to_compare(bool(columns), seller is not None)
    specs = specs_of(broker, rounds, call)
    call.python_rounds = rounds * sum(in_python for _, _, in_python in specs)
    encoded = [column.encoded() for column in columns]
    played = [call.run(lambda job: _core.replay(job, spec, read.numbers, reading, encoded, run), own)
              for _, spec, own in specs]
    warn_of([_core.answers_notice(read.numbers), *played[0].pop("notices"),
             *(notice for column in columns for notice in column.notices)])
    for one, (label, _, _) in zip(played, specs):
        one["broker"] = label
    stretches = [one.pop("trades_by_stretch") for one in played]
    scores = [{key: one[key] for key in ["broker", "trades", "next_price", "probe"]}
              | dict(zip(["difference", "stderr", "beyond_noise"], _core.difference_of(own, stretches[0])))
              for one, own in zip(played, stretches)]
    traces = [np.frombuffer(one.pop("trace"), REPLAY_ROW) for one in played]
    trace = pd.DataFrame(np.concatenate(traces))
    trace.insert(0, "broker", names_column(one["broker"] for one in played for _ in traces[0]))
    first, summary = played[0], read.summary()
    if columns:
        last_row, skipped, least, greatest = first.pop("played")
        first["next_features"] = {column.name: column.at(last_row) for column in columns}
        summary.update(used=2 * first["rounds"], skipped=read.skipped + skipped, least=least, greatest=greatest)
    return Replay(**first, brokers=scores, read=summary, trace=trace)


def verify(*claims: str | int) -> Verification:
    """Check claims, such as "theorem-4" or 4; with none, all of them."""
    report = json.loads(Call("verify").run(lambda job: _core.verify(job, [str(claim) for claim in claims])))
    checks = [{"claim": claim["id"], **check} for claim in report["claims"] for check in claim.pop("checks")]
    return Verification(report["ok"], pd.DataFrame(report["claims"]), pd.DataFrame(checks))
