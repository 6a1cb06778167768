"""The default brokers against their twins, and prices that are held."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from default_twins import AutoBitsTwin, AutoTwin

import brokerage as bk

pytestmark = pytest.mark.filterwarnings("ignore:.*not on a tick")


def moving_heaps(count):
    """In ticks: they drift, jump once, and half are round."""
    rng = np.random.default_rng(33)
    ticks = rng.normal(np.linspace(300, 500, count) + 250 * (np.arange(count) > 0.6 * count), 60).round()
    return np.where(rng.random(count) < 0.5, (ticks / 40).round() * 40, ticks).clip(13, 1200)


def prices_of_twin(twin, values, hold):
    prices = []
    for start in range(0, len(values), 2 * hold):
        prices.append(twin.price)
        twin.observe(list(values[start:start + 2 * hold]))
    return [*prices, twin.price]


def prices_in(result, hold):
    assert (result.trace["round"] == np.arange(1, result.rounds + 1)).all()
    return [*result.trace["price"][::hold], result.next_price]


@pytest.mark.parametrize("hold", [1, 3, 25])
@pytest.mark.parametrize("name, twin", [("auto", AutoTwin), ("auto-bits", AutoBitsTwin)])
def test_a_default_posts_the_prices_of_its_twin(name, twin, hold):
    ticks = moving_heaps(1214)  # The last batch is short.
    ticks[::7] += 0.5 * (ticks[::7] < 1200)
    on_ticks = bk.replay(ticks / 4, name, range=(3.2, 300.1), tick=0.25, hold=hold)
    assert prices_in(on_ticks, hold) == [p / 4 for p in prices_of_twin(twin(13, 1200, Fraction(1, 4)), ticks, hold)]
    plain = bk.replay(ticks, name, range=(0, 2048), hold=hold)
    assert prices_in(plain, hold) == pytest.approx(prices_of_twin(twin(0, 2048), ticks, hold), rel=1e-9)


def test_auto_forgets_as_its_twin_does():
    ticks = moving_heaps(200_000)
    broker = bk.replay(ticks, "auto", range=(0, 1200), tick=1, hold=10_000)
    assert [*broker.trace["price"][::1000], broker.next_price] == prices_of_twin(AutoTwin(0, 1200, 1), ticks, 10_000)


class Recorder(bk.TwoBitBroker):
    """Posts these prices, one after each round that it is shown."""

    def __init__(self, calls, prices):
        self.calls, self.prices = calls, list(prices)

    def post(self):
        self.calls.append("post")
        return self.prices[0]

    def observe(self, first, second):
        self.calls.append((first, second))
        self.prices.pop(0)


class BatchRecorder(Recorder):
    def observe_batch(self, price, rounds):
        self.calls.append((price, rounds))
        self.prices.pop(0)


def calls_of(kind, prices, values, **options):
    calls = []
    bk.replay(values, lambda: kind(calls, prices), range=(0, 1), **options)
    return calls[1:]  # The first broker is made only to learn its kind.


def test_a_two_bit_broker_sees_a_round_only_at_the_price_that_it_would_post():
    values = [0.1, 0.9, 0.1, 0.2, 0.8, 0.9, 0.9, 0.1, 0.3, 0.7]
    both, first, second = (True, True), (True, False), (False, True)
    assert calls_of(Recorder, [0.5, 0.52, 0.6, 0.4], values, hold=4, tick=0.1) == [
        "post", first, "post", both, "post", first, "post"]
    assert calls_of(BatchRecorder, [0.52, 0.6, 0.4], values, hold=4, tick=0.1) == [
        "post", (0.5, [first, both, (False, False), second]), "post", first, "post"]


def test_a_held_price_reaches_every_call():
    simulated = bk.simulate("auto", "beta:2,5", 100, 4, hold=20)
    assert simulated.hold == 20 and "held for 20 rounds" in repr(simulated)
    assert list(bk.compare("auto", "beta:2,5", 100, 4, hold=20)["regret"]) == [simulated.regret]
    traced = bk.trace("auto", "beta:2,5", 100, 4, hold=20)
    assert traced["loss"].sum() / 4 == pytest.approx(simulated.regret)
    assert (traced.groupby(["run", (traced["round"] - 1) // 20])["price"].nunique() == 1).all()


def test_a_replay_without_a_broker_is_that_of_the_command_and_makes_a_table(command, checkout):
    path = checkout / "examples/synthetic-bids.csv"
    result = bk.replay(pd.read_csv(path)["max_bid"], hold=5)
    assert result.brokers == command(f"replay {path} --column max_bid --hold 5")["brokers"]
    rows, last = bk.table(result).splitlines(), result.brokers[2]
    assert rf"best fixed price & ${result.best_trades}$ & \\" in rows
    assert any(row.startswith(f"last & ${last['trades']}$")
               and rf"{last['trades'] - result.trades:+} \pm {last['stderr']:.1f}" in row for row in rows)
