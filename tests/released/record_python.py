"""Records the Python package of a release, for tests/python/test_released.py to hold every later version to.

Usage: PYTHONPATH=FOLDER record_python.py, for the release's package in FOLDER.
"""

import dataclasses
import inspect
import json
import os
import pickle
import warnings
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import brokerage as bk

HERE = Path(__file__).resolve().parent
BROKERS = ["fem", "mbs", "fepsi", "fepsi-printed", "bracket", "backtrack", "mean", "grid-hedge", "grid-bandit",
           "fixed:1/3"]
MARKETS = ["'uniform'", "'beta:2,5'", "'beta:1/2,1/2'", "'tilt:0.3'", "'needle:20,123456'", "'four-atoms:1/8'",
           "'0.55*uniform:0,1/2+0.45*atoms:0.8=1'"]
MADE_MARKETS = """
    bk.Market(spec='file:synthetic-bids.csv', column='max_bid')
    bk.Market('file:synthetic-bids.csv', column=['days', 'max_bid'], range=(0, 9999), rows=(2, 60))
    bk.Market('file:synthetic-bids.csv', column='max_bid', delimiter='comma', decimal='point', header=1)
    bk.Market('file:synthetic-bids.csv', column='max_bid', encoding='latin1')
    bk.Market.from_values([12.5, 20, None, 20, 31])
    bk.Market.from_values(values=np.float32([170.01, 170.03]), range=(0, 200), name='two')
    bk.Market.from_cdf(lambda x: x * x)
    bk.Market.from_cdf(cdf=lambda x: x / 2 + (0.5 if x >= 0.3 else 0), tolerance=1e-3, name='jump')
"""
OTHERS = """
    bk.simulate('fem', 'uniform', '10^5', 2, 3, threads=1)
    bk.simulate(broker='mbs', market='beta:2,1', horizon=1e8, runs=1)
    bk.simulate('fem', 'beta:2,1', 300, stepwise=True)
    bk.simulate('fem', 'uniform', 1e6, runs=2, leap=True)
    bk.simulate(Jitter, 'beta:2,1', 200, runs=3)
    bk.simulate(partial(Jitter, scale=0.2), 'tilt:0.3', 200, runs=3, seed=5)
    bk.simulate(Last, 'four-atoms:1/8', 200, runs=3)
    bk.simulate(Halving, 'needle:60,5', 100, runs=2)
    bk.compare(['mbs', Jitter, 'mbs'], ['beta:2,1', bk.Market('uniform')], [10, 100], 3, 2)
    bk.compare(brokers={'mine': Last, 'theirs': 'fem'}, markets='tilt:1', horizons=50, runs=1, threads=2)
    [axes.get_title() for axes in bk.plot(frame=bk.compare('fem', ['uniform', 'tilt:1'], [10, 100], 3)).axes]
    bk.exact('fem', 'uniform', 1e9)
    bk.exact(broker='fem', market='beta:2,1', horizon=10)
    bk.exact('fem', 'tilt:0.3', 100)
    bk.exact('mbs', 'beta:2,5', 1e4)
    bk.exact('bracket', 'beta:2,1', 100)
    bk.exact('fepsi', 'four-atoms:1/8', 20)
    bk.exact('fixed:1/3', bk.Market.from_values([1, 2, 4]), 1000)
    bk.needle_against('mbs', 100)
    bk.needle_against(broker='grid-bandit', horizon=100, depth=8, seed=3)
    bk.needle_against(Halving, 70)
    bk.needle_against(Jitter, 30)
    bk.replay([170.01, 170.03, None, 170.02, 170.02, 170], 'fem')
    bk.replay(bids['max_bid'], ['fem', 'mbs', 'fepsi', 'bracket', Jitter, Last])
    bk.replay(values=bids[['days', 'max_bid']], broker={'h': 'grid-hedge'}, range=(0, 9999), shuffle_rows=2, seed=4)
    bk.replay(np.arange(400) // 150, 'fem')
    bk.replay({'a': [1, 2, 3], 'b': [3, 1.5, 2]}, 'mean')
    bk.replay([(1, 2), (None, 9), (3, 4)], 'fem')
    bk.replay(pd.Series([170.01, 170.03, 170.02, 170.02], dtype='Float32', name='bid'), 'fem', range=(0, 200))
    bk.verify('lemma-1')
    bool(bk.verify(5))
    bk.simulate('nobody', 'uniform', 10)
    bk.simulate('fem', 'uniform', 0)
    bk.exact('mean', 'uniform', 10)
    bk.replay([1, '2'], 'fem')
    bk.Market('beta:0,1')
    bk.Market.from_cdf(lambda x: x / 2)
    bk.plot(bids)
    bk.simulate('ticks', bk.Market.from_values(bids['max_bid']), 200, runs=3, tick=1)
    bk.simulate('track', bk.Market.switch(['uniform', 'beta:2,5'], every=50), 200, runs=3)
    bk.simulate('recent', bk.Market.phases([(50, 'uniform'), (50, 'tilt:1')]), 200, runs=3)
    bk.simulate('nudge:0.01', bk.Market.slide('uniform:0,1/2', by=0.3), 200, runs=3)
    bk.simulate('zoom', bk.Market.roles('uniform:0,0.6', 'beta:5,2'), 200, runs=3, tick=Fraction(1, 50))
    bk.simulate('filter', bk.Market.linear('uniform:0.4,0.6', base=0.3, slopes=[0.2, 0.1]), 200, runs=3)
    bk.Market.roles(seller='uniform:0,0.6', buyer='atoms:0.5=1').best_reward
    [f(bk.Market('four-atoms:1/8'), [0.2, 1 / 3]) for f in (bk.Market.cdf, bk.Market.reward)]
    bk.Market('beta:2,5').sample(4, seed=2)
    bk.compare(['fem', Last], 'beta:2,1', 100, 4, tick=0.1, leap=True, processes=1, bound=lambda market, t: t / 2)
    bk.table(bk.compare(['fem', 'mbs'], 'beta:2,1', 100, 4)).count('&')
    bk.trace('backtrack', 'beta:2,1', 4, 2, 3, tick=0.01, threads=1)
    list(bk.family())
    bk.worst_market('mbs', 100, 16, runs=3, seed=2, search_runs=2)
    bk.replay(bids, ['cross', 'zoom'], seller='days', buyer='max_bid', tick=1, shuffle_rows=1)
    bk.replay(bids[['days', 'max_bid']], ['regress', 'filter'], features=['days'])
    lived(bk.Broker('fem', range=(0, 300), tick=0.01), (170.01, 170.04), (3, 250))
    lived(bk.Broker('mbs', horizon=100, seed=2), (True, False), ('no', 'no'), (1, 1))
    lived(bk.Broker('zoom', horizon=100, roles=True), (True, False), (False, False))
    bk.Broker('regress', range=(0, 500), features={'size': (20, 200)}).post(features={'size': 72.5})
"""


class Jitter(bk.TwoBitBroker):
    """It draws raw bits, which NumPy keeps the same in all its versions."""

    def __init__(self, horizon, rng, scale=1.0):
        self.price, self.step, self.bits = 0.5, scale / horizon ** 0.5, rng.bit_generator

    def post(self):
        return self.price

    def observe(self, first, second):
        self.price = min(1, max(0, self.price + (1 - first - second) * self.step * self.bits.random_raw() / 2 ** 64))


class Halving(bk.TwoBitBroker):
    price, step = Fraction(1, 2), Fraction(1, 4)

    def post(self):
        return self.price

    def observe(self, first, second):
        self.price, self.step = self.price + (1 - first - second) * self.step, self.step / 2


class Last(bk.FullFeedbackBroker):
    price = 0.5

    def post(self):
        return self.price

    def observe(self, first, second):
        self.price = first


def lived(broker, *rounds):
    """What a live broker shows after these rounds, by way of a pickle."""
    for feedback in rounds:
        broker.observe(*feedback)
    broker = pickle.loads(pickle.dumps(broker))
    names = "name full_feedback range tick horizon seed roles features path round probe".split()
    return [broker.post(), str(broker.post(exact=True)), {name: str(getattr(broker, name)) for name in names}]


def calls():
    made = [line.strip() for line in MADE_MARKETS.strip().splitlines()]
    yield from (f"bk.Market({spec})" for spec in MARKETS)
    yield from made
    yield from (f"bk.simulate('fepsi', {market}, 100, runs=3)" for market in made)
    yield from (f"bk.simulate('{broker}', {market}, 300, runs=3, seed=7)" for broker in BROKERS for market in MARKETS)
    yield from (line.strip() for line in OTHERS.strip().splitlines())


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def parameters(function):
    """The name, kind and default of each."""
    return [[one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
            for one in inspect.signature(function).parameters.values()]


def interface():
    """Each public name, with its parameters if it can be called."""
    things = {name: getattr(bk, name) for name in bk.__all__}
    for name, kind in list(things.items()):
        if inspect.isclass(kind) and not issubclass(kind, str):  # The methods of str are Python's to keep.
            things |= {f"{name}.{member}": getattr(kind, member) for member in public(kind)}
            if dataclasses.is_dataclass(kind):
                things |= {f"{name}.{field.name}": None for field in dataclasses.fields(kind)}
    return {name: parameters(thing) if callable(thing) else None for name, thing in things.items()}


def plain(value):
    """What is promised of a result. A caution keeps its label, a curve or a trace three points, and a verification
    its ids."""
    if isinstance(value, pd.DataFrame):
        return {name: plain(column.tolist()) for name, column in value.items()}
    if isinstance(value, bk.Verification):
        return {"ok": value.ok} | {name: {"columns": dict.fromkeys(frame.columns), "ids": dict.fromkeys(frame["id"])}
                                   for name, frame in [("claims", value.claims), ("checks", value.checks)]}
    if isinstance(value, bk.Market) or dataclasses.is_dataclass(value):
        fields = {name: getattr(value, name) for name in public(value) if not callable(getattr(value, name))}
        for name in {"curve", "trace"} & set(fields):
            fields[name] = fields[name].iloc[[0, len(fields[name]) // 2, -1]]
        if "cautions" in fields:
            fields["cautions"] = [caution.partition(":")[0] for caution in value.cautions]
        return {"type": type(value).__name__} | plain(fields)
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [plain(item) for item in value]
    return "NaN" if value != value else value


def outcome(call):
    """Needs synthetic-bids.csv in the working folder."""
    names = {"bk": bk, "np": np, "pd": pd, "partial": partial, "Jitter": Jitter, "Halving": Halving, "Last": Last,
             "Fraction": Fraction, "lived": lived, "bids": pd.read_csv("synthetic-bids.csv")}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return plain(eval(call, names))
    except ValueError:
        return "ValueError"


def record():
    folder = HERE / bk.__version__
    os.chdir(HERE / "1.0.0")
    with open(folder / "python-interface.jsonl", "w") as file:
        for entry in interface().items():
            print(json.dumps(entry, separators=(",", ":")), file=file)
    with open(folder / "python-calls.jsonl", "w") as file:
        for call in calls():
            print(json.dumps([call, outcome(call)], separators=(",", ":")), file=file)


if __name__ == "__main__":
    record()
