"""bk.trace, Simulation.regrets and Replay.trace."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import brokerage as bk

LINEAR = "linear(uniform:0,0.3; base=0.2; slopes=0.1,0.2)"
ROLES = "roles(uniform:0.1,0.6; uniform:0.3,1)"


class Wanders(bk.TwoBitBroker):
    def __init__(self, rng):
        self.rng, self.posted, self.seen = rng, [], []

    def see(self, features):
        self.seen.append(features)

    def post(self):
        self.posted.append(self.rng.random())
        return self.posted[-1]

    def observe(self, first, second):
        pass


def wandering(market, horizon, **options):
    """A trace of two runs, and their brokers."""
    made = []
    frame = bk.trace(lambda rng: made.append(Wanders(rng)) or made[-1], market, horizon, 2, **options)
    return frame, made[-2:]


def test_the_frame():
    frame = bk.trace("fixed:1/4", "uniform", 2)
    assert_frame_equal(frame, pd.DataFrame([(run, t, 0.25, 0.5, 0.125) for run in range(1, 6) for t in (1, 2)],
                                           columns=["run", "round", "price", "best_price", "loss"]))
    assert frame.attrs == {"broker": "fixed:1/4", "market": "uniform"}
    frame.loc[0, "loss"] = 1  # It is the user's own.


def test_a_row_has_its_last_price_and_the_sum_of_its_losses():
    frame, brokers = wandering("uniform", 20_002)
    for (_, rows), broker in zip(frame.groupby("run"), brokers, strict=True):
        posted = np.array(broker.posted)
        assert rows["round"].tolist() == [*range(3, 20_002, 3), 20_002]
        assert np.array_equal(rows["price"], posted[rows["round"] - 1])
        assert rows["loss"].tolist() == pytest.approx(np.add.reduceat(2 * (posted - 0.5) ** 2, range(0, 20_002, 3)))


@pytest.mark.parametrize("broker, market, horizon, tick", [
    ("mbs", "beta:2,5", 10_001, None), ("fem", "uniform:0.7,0.71", 300, None), ("zoom", ROLES, 300, 0.01),
    ("cross", ROLES, 300, None), ("filter", LINEAR, 300, None), (Wanders, LINEAR, 300, 0.1)])
def test_the_runs_are_those_of_stepwise(broker, market, horizon, tick, recwarn):
    frame = bk.trace(broker, market, horizon, 3, 9, tick=tick, threads=2)
    regrets = bk.simulate(broker, market, horizon, 3, 9, tick=tick, stepwise=True).regrets
    assert frame.groupby("run")["loss"].sum().tolist() == pytest.approx(regrets, rel=1e-12)
    assert frame.equals(bk.trace(broker, market, horizon, 3, 9, tick=tick, threads=1))


@pytest.mark.parametrize("market, tick, best", [
    ("switch(uniform:0,0.4; atoms:0.9=1; every=2)", None, [0.2, 0.2, 0.9, 0.9, 0.2]),
    ("switch(uniform:0,0.4; atoms:0.9=1; every=2)", 0.3, [0.3, 0.3, 0.9, 0.9, 0.3]),
    ("slide(uniform:0,0.42; by=0.4)", None, [0.21, 0.31, 0.41, 0.51, 0.61]),
    ("slide(uniform:0,0.42; by=0.4)", 0.2, [0.2, 0.4, 0.4, 0.6, 0.6]),
    ("slide(0.6*uniform:0,0.1+0.4*atoms:0.5=1; by=0.4)", None, [0.5, 0.6, 0.7, 0.8, 0.9]),
    (ROLES, None, [0.55] * 5), (ROLES, 0.25, [0.5] * 5)])
def test_the_best_price_is_the_rounds(market, tick, best, recwarn):
    assert bk.trace("mbs", market, 5, 1, tick=tick)["best_price"].tolist() == pytest.approx(best, abs=1e-15)


def test_the_best_price_follows_the_features():
    frame, brokers = wandering(LINEAR, 50)
    assert frame["best_price"].tolist() == pytest.approx(0.2 + np.array(brokers[0].seen + brokers[1].seen) @ [0.1, 0.2])


def test_prices_are_in_the_units_of_the_values():
    market = bk.Market.from_values([170.01, 170.03, 170.03, 171.2], range=(100, 300))
    frame, brokers = wandering(market, 50, tick=0.01)
    cents = np.floor(10_000 + 20_000 * np.array(brokers[0].posted + brokers[1].posted))
    assert frame["price"].tolist() == (cents / 100).tolist() and set(frame["best_price"]) == {170.03}
    frame = bk.trace("fepsi", market, 50)
    assert set(frame["price"]) <= {200, 170.01, 170.03, 171.2} and set(frame["best_price"]) == {170.03}
    assert ((frame["loss"] == 0) == (frame["price"] == 170.03)).all()


def test_the_command_writes_the_same(command, tmp_path):
    command(f"simulate --broker fem --market beta:2,5 --horizon 40 --trace {tmp_path}/t.csv")
    assert pd.read_csv(tmp_path / "t.csv", float_precision="round_trip").equals(bk.trace("fem", "beta:2,5", 40))


def test_a_trace_too_long_to_hold_is_refused():
    with pytest.raises(ValueError, match="at most 1000 runs"):
        bk.trace("mbs", "uniform", 1e6, 1e9)


@pytest.mark.parametrize("broker, options", [("fem", {}), ("fem", {"leap": True}), ("mbs", {}), (Wanders, {})])
def test_the_regrets_of_the_runs(broker, options):
    result = bk.simulate(broker, "beta:2,5", 300, 30, threads=2, **options)
    assert result.regrets.shape == (30,)
    assert [result.regrets.mean(), result.regrets.std(ddof=1) / 30 ** 0.5] == pytest.approx(
        [result.regret, result.stderr], rel=1e-12)
    assert np.array_equal(result.regrets[:7], bk.simulate(broker, "beta:2,5", 300, 7, threads=1, **options).regrets)


def test_very_many_regrets_are_not_kept(monkeypatch):
    monkeypatch.setattr(bk.commands, "MOST_KEPT_REGRETS", 3)
    result = bk.simulate("fixed:0", "uniform", 8, 4)
    assert (result.regret, result.regrets) == (4, None)


def test_the_rounds_of_a_replay():
    result = bk.replay([10, 30, 50, 25, 40, 45], {"low": "fixed-at:20", "fem": "fem"})
    assert result.best_price == 25
    assert_frame_equal(result.trace, pd.DataFrame(
        [("low", 1, 10., 30., 20., 1, 1), ("low", 2, 50, 25, 20, 1, 2), ("low", 3, 40, 45, 20, 1, 2),
         ("fem", 1, 10, 30, 30, 1, 1), ("fem", 2, 50, 25, 20, 1, 2), ("fem", 3, 40, 45, 27.5, 1, 2)],
        columns=["broker", "round", "first", "second", "price", "trades", "best_trades"]))


@pytest.mark.parametrize("options", [{}, {"seller": 0, "buyer": 1, "tick": 7}])
def test_a_long_replay_keeps_its_totals(options, recwarn):
    values = np.random.default_rng(1).integers(0, 100, (20_002, 2))
    result = bk.replay(values, "fixed-at:35", range=(0, 100), **options)
    kept = [*range(2, 20_001, 3), 20_001]
    low, high = (values if options else np.sort(values)).T
    assert (result.trace["round"] - 1).tolist() == kept
    assert np.array_equal(result.trace[["first", "second"]], values[kept])
    for column, price in [("trades", 35), ("best_trades", result.best_price)]:
        assert np.array_equal(result.trace[column], np.cumsum((low <= price) & (price <= high))[kept])
        assert result.trace[column].iloc[-1] == getattr(result, column)
