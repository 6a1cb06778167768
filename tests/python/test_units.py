"""Prices in the units of the values, and on ticks. The expected values are counted here from the bids."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import brokerage as bk

BIDS = [0.01, 120.5, 175, 175, 175, 180, 180, 290]
MARKET = bk.Market.from_values(BIDS)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def regret(price, best=175):
    """Of 100 rounds at this price."""
    trades = [sum(min(a, b) <= p <= max(a, b) for a in BIDS for b in BIDS) for p in (best, price)]
    return pytest.approx(100 * (trades[0] - trades[1]) / len(BIDS) ** 2)


def test_fixed_at_and_best_value_are_in_the_units_of_the_values():
    assert (MARKET.best_value, bk.Market("uniform:0.2,0.6").best_value) == (175, 0.4)
    for price in [175, 180, 179.99]:
        name = f"fixed-at:{price}"
        assert bk.simulate(name, MARKET, 100).regret == regret(price)
        assert bk.exact(name, MARKET, 100).regret == regret(price)
    doubled = bk.Market.from_values([2 * bid for bid in BIDS])
    assert list(bk.compare("fixed-at:180", [MARKET, doubled], 100).regret) == [regret(180), regret(90)]


@pytest.mark.parametrize("tick", [0.01, np.float32(0.01), Fraction(1, 100), Decimal("1E-2"), "1/100"])
def test_the_forms_of_a_tick(tick):
    result = bk.simulate("fixed-at:180.009", MARKET, 100, tick=tick)
    assert (result.regret, result.tick) == (regret(180), 0.01)
    assert bk.compare("fixed-at:180.009", MARKET, 100, tick=tick).regret[0] == regret(180)
    assert bk.replay(BIDS, "fixed-at:180.009", tick=tick).next_price == 180


def test_values_off_the_ticks_and_answers_get_one_warning_at_the_call():
    for call, named in [(lambda: bk.simulate("fem", MARKET, 9, tick=10), "not on a tick of 10"),
                        (lambda: bk.compare(["fem", "mbs"], MARKET, [9, 99], tick=10), "not on a tick of 10"),
                        (lambda: bk.replay(BIDS, ["fem", "mbs"], tick=10), "not on a tick of 10"),
                        (lambda: bk.replay([0, 1, 1, 1], ["fem", "mbs"]), "look like answers"),
                        (lambda: bk.Market.from_values([0, 1]), "look like answers")]:
        with pytest.warns(UserWarning, match=named) as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


def test_replay_says_when_the_next_price_is_a_probe():
    result = bk.replay(BIDS, ["bracket", "fem"])
    assert (result.probe, [one["probe"] for one in result.brokers]) == (True, [True, False])
    assert repr(result).count("as a probe") == 1


def test_a_rescaled_float_hits_its_value_in_simulate_as_in_replay_and_after_a_pickle():
    class Posts180(bk.TwoBitBroker):
        def post(self):
            return (180 - .01) / (290 - .01)

        def observe(self, first, second):
            pass

    assert Posts180().post() != float(Fraction(17999, 28999))
    assert bk.replay(BIDS, Posts180).trades == 2
    for market in [MARKET, pickle.loads(pickle.dumps(MARKET))]:
        assert bk.simulate(Posts180, market, 100).regret == regret(180)


def test_the_pickle_of_a_market_of_values_has_16_bytes_for_each_different_one():
    values = np.random.default_rng(1).lognormal(5, 1, 10_000)
    assert len(pickle.dumps(bk.Market.from_values(np.tile(values, 3)))) < 16 * len(values) + 500
    constant = pickle.loads(pickle.dumps(bk.Market.from_values([7, 7])))
    assert (constant.best_value, constant.best_reward) == (7, 1)


@pytest.mark.parametrize("name", ["range", "skipped", "error"])
def test_what_a_market_was_made_with_is_read_only(name):
    for market in [made := bk.Market.from_values([120, 175, 290]), bk.Market.switch([made, made], every=2)]:
        with pytest.raises(AttributeError, match=f"'{name}' is read-only"):
            setattr(market, name, (0, 500))


def test_a_market_without_values_may_still_be_given_units():
    market = bk.Market("uniform")
    for market.range in [(0, 100), (0, 300)]:
        assert market.best_value == market.range[1] / 2
    assert bk.simulate("fixed-at:150", market, 10).regret == 0
