"""Markets with features, and brokers that see them."""

import pickle

import numpy as np
import pandas as pd
import pytest

import brokerage as bk

NOISE = "uniform:0,1/4"
ROWS = [[0, 0], [1, 0], [1, 1], [0, 1]]


def linear(features=None):
    return bk.Market.linear(NOISE, base=0.25, slopes=[0.5, -0.0625], features=features)


class Blind(bk.TwoBitBroker):
    def post(self):
        return 0.25

    def observe(self, first, second):
        pass


class Knowing(Blind):
    def see(self, features):
        self.median = 0.25 + 0.5 * features[0] - 0.0625 * features[1]

    def post(self):
        return self.median


def test_linear_is_its_spec_and_its_pickle():
    market = linear()
    assert [law.best_price for law in market.laws] == [0.1875, 0.75] and market.lipschitz == 4
    for broker in ["filter", "regress"]:
        same = [market, market.name, pickle.loads(pickle.dumps(market))]
        assert len({bk.simulate(broker, each, 50, runs=3).regret for each in same}) == 1
    assert bk.simulate(Knowing, market, 50, runs=2).regret < 1e-20


@pytest.mark.parametrize("features", [ROWS, np.array(ROWS, dtype=np.float32), np.asfortranarray(ROWS),
                                      pd.DataFrame(ROWS).astype(bool), [[bool(z) for z in row] for row in ROWS]])
def test_given_rows_are_seen_in_order_before_each_price(features):
    calls = []

    class Noting(bk.FullFeedbackBroker):
        def see(self, features):
            calls.append(features)

        def post(self):
            calls.append("post")
            return 0.25

        def observe(self, first, second):
            calls.append("observe")

    market = pickle.loads(pickle.dumps(linear(features), 0))
    assert bk.simulate(Noting, market, 4, runs=1).regret == bk.simulate(Blind, market, 4, runs=1).regret == 1.125
    assert calls == [call for row in ROWS for call in [tuple(row), "post", "observe"]]


def test_markets_that_differ_only_in_their_rows_are_told_apart():
    assert list(bk.compare("fixed:1/4", [linear(ROWS), linear(ROWS[::-1])], 2).regret) == [0.5, 0.625]


def test_one_slope_may_stand_alone():
    market = bk.Market.linear(NOISE, base="1/4", slopes=0.5, features=[0, 1, 0])
    assert bk.simulate(Blind, market, 3, runs=1).regret == 0.5


def test_an_error_in_see_arrives_as_it_was_raised():
    with pytest.raises(IndexError):
        bk.simulate(Knowing, bk.Market.linear(NOISE, base=0.25, slopes=[0.5]), 3)


@pytest.mark.parametrize("call, named", [
    (lambda: bk.simulate("filter", linear(ROWS), 5), "only 4 rows"),
    (lambda: linear([0, 1, 0, 1]), "each of the 2 slopes, and have 1"),
    (lambda: linear("bids.csv"), "a data frame"),
    (lambda: linear(np.empty((0, 2))), "one or more rows"),
    (lambda: linear([[0, 0], [0, 7]]), "feature 2 of round 2 is 7"),
    (lambda: linear([[0, 0], [None, 1]]), "feature 1 of round 2 is nan"),
    (lambda: linear([[0, "red"]]), "'red'"),
    (lambda: linear([[0, 0], [1]]), "2 slopes"),
    (lambda: bk.Market.linear(NOISE, base=0.5, slopes=[0.4]), "to 1.025"),
])
def test_bad_input(call, named):
    with pytest.raises(ValueError, match=named):
        call()
