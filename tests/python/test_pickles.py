"""Markets and results survive pickle and copy, as process pools and caches need."""

import copy
import pickle
import subprocess
import sys
from functools import partial

import numpy as np
import pandas as pd
import pytest

import brokerage as bk


def through_pickle(thing, protocol):
    return pickle.loads(pickle.dumps(thing, protocol))


COPIERS = [copy.copy, copy.deepcopy, *(partial(through_pickle, protocol=n) for n in range(pickle.HIGHEST_PROTOCOL + 1))]


def numbers_of(market):
    brokers = ["bracket"] if "needle" in market.name else ["fepsi", "fixed:1/3"]
    return ([value for name in dir(market) if name[0] != "_" and not callable(value := getattr(market, name))],
            [market.cdf(0.3), market.reward(0.3), *market.sample(3)],
            [bk.simulate(broker, market, 50, runs=3).curve.to_dict() for broker in brokers])


def market_of_a_deleted_file(folder):
    path = folder / "b\udcffds.csv"  # The name is not UTF-8.
    path.write_text("bid\n170.01\n170.03\n170.01\n180\n")
    market = bk.Market(f"file:{path}", range=(100, 200))
    path.unlink()
    return market


@pytest.mark.parametrize("make", [
    lambda _: bk.Market("0.2*beta:1/3,5+0.3*uniform:1/7,0.9+0.5*atoms:1/3=1/3,1=2/3"),
    lambda _: bk.Market("needle:4096,5"), lambda _: bk.Market.from_values([12.5, None, 20, 20, 31], name="mine"),
    lambda _: bk.Market.from_cdf(lambda x: x * x / 2 + (x >= 0.3) / 2, tolerance=1e-3), market_of_a_deleted_file])
def test_a_copy_of_a_market_has_its_numbers(make, tmp_path):
    market = make(tmp_path)
    for copier in COPIERS:
        assert numbers_of(copier(market)) == numbers_of(market)


def test_a_pickle_stands_for_the_law():
    """A cache such as joblib.Memory takes a hash of it."""
    one, same, other = (pickle.dumps(bk.Market.from_values(x)) for x in [[1, 2, 4], [1, 2, 4], [1, 3, 4]])
    assert one == same != other


def test_a_copy_of_a_result_has_its_fields():
    for result in [bk.simulate("fem", "uniform", 9), bk.exact("fem", "uniform", 9), bk.needle_against("mbs", 9),
                   bk.replay([1, 2, 3, 4], "fem"), bk.verify("lemma-1")]:
        for copied in (copier(result) for copier in COPIERS):
            assert type(copied) is type(result)
            for name, value in vars(result).items():
                assert value.equals(vars(copied)[name]) if isinstance(value, pd.DataFrame) else (
                    np.all(value == vars(copied)[name]))


def test_no_native_object_aborts_a_pickle(tmp_path):
    script = """if True:
        import pickle, pytest, brokerage as bk
        from brokerage import _core
        broker = _core.parse_broker(b"fem")
        others = [broker, _core.Job(False, None), bk.Broker("fem")._live, bk.Broker("fem", path="a.db")._live,
                  _core.Experiment(broker, bk.Market("uniform")._law, (0, 1), 9, {})]
        classes = {x for x in vars(_core).values() if isinstance(x, type)}
        assert classes == {_core.Market, _core.Setting, *map(type, others)}
        for other in others:
            for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
                pytest.raises(TypeError, pickle.dumps, other, protocol)
    """
    subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path)


def test_the_pickles_of_release_1_2_0_open(checkout):
    market, roles, broker = pickle.loads((checkout / "tests/released/1.2.0/objects.pickle").read_bytes())
    assert (market.best_value, market.laws, roles.best_reward) == (20, [], 0.25)
    assert (broker.post(), broker.round, broker.tick, broker.horizon, broker.roles) == (175, 2, 5, 9, True)
