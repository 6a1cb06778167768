"""Markets that change."""

import pickle
from fractions import Fraction

import pytest

import brokerage as bk

LOW, HIGH = "uniform:0,1/2", "uniform:1/2,1"


class Quarter(bk.TwoBitBroker):
    def post(self):
        return 0.25

    def observe(self, first, second):
        pass


@pytest.mark.parametrize("market, regret", [
    (bk.Market.switch([LOW, bk.Market(HIGH)], every=2), 2 * 0.5),
    (bk.Market.phases([(1, LOW), (1, HIGH)]), 4 * 0.5),
    (bk.Market.slide(LOW, by=Fraction(1, 2)), 0.125 + 3 * 0.5),
])
def test_a_setting_is_its_spec_and_its_pickle(market, regret):
    for same in [market, market.name, pickle.loads(pickle.dumps(market, 0)), bk.Market(market.name)]:
        assert bk.simulate(Quarter, same, 5, runs=1).regret == regret
        assert bk.simulate("track", same, 99).regret == bk.compare("track", market, 99).regret[0]
    assert bk.simulate("recent", market, 9).market == market.name
    assert [law.best_price for law in market.laws] == [0.25, 0.75] and market.lipschitz == 2
    assert not hasattr(market, "best_price") and "lipschitz" in repr(market)


def test_markets_of_values_share_their_range():
    cheap, dear = (bk.Market.from_values(values, range=(0, 50)) for values in [[10, 20], [30, 50]])
    market = bk.Market.switch([cheap, dear], every=2)
    assert [law.best_value for law in market.laws] == [10, 30]
    assert bk.simulate("fixed-at:20", market, 7).regret == 3 * 0.75
    with pytest.raises(ValueError, match="same range"):
        bk.Market.switch([cheap, bk.Market.from_values([30, 50])], every=2)


@pytest.mark.parametrize("call, named", [
    (lambda: bk.exact("fem", bk.Market.slide(LOW, by=0.1), 9), "no single law"),
    (lambda: bk.Market.slide(LOW, by=0.6), "from 0 to 0.5"),
    (lambda: bk.Market.switch(LOW, every=2), "must have the form"),
    (lambda: bk.Market.switch([LOW, HIGH], every=0.5), "whole number"),
    (lambda: bk.Market.phases([]), "must have the form"),
    (lambda: bk.Market.phases([LOW, HIGH]), "pairs"),
    (lambda: bk.Market.slide(bk.Market.slide(LOW, by=0.1), by=0.1), "single laws"),
])
def test_bad_input(call, named):
    with pytest.raises(ValueError, match=named):
        call()
