"""Sellers and buyers."""

import pickle

import numpy as np
import pandas as pd
import pytest

import brokerage as bk

DRAW = np.random.default_rng(24)
ORDERS = pd.DataFrame({"lot": "a", "bid": DRAW.integers(30, 100, 300), "ask": DRAW.integers(10, 60, 300)})


def test_a_market_with_roles_is_its_spec_and_its_pickle(command):
    market = bk.Market.roles("uniform:0.1,0.6", bk.Market("uniform:0.3,1"))
    expected = command("simulate --broker zoom --market roles(uniform:0.1,0.6;uniform:0.3,1) --horizon 999")
    for same in [market, pickle.loads(pickle.dumps(market)), bk.Market(market.name)]:
        assert (same.best_price, same.best_reward, same.best_reward_error) == (0.55, 81 / 140, 0)
        result = bk.simulate("zoom", same, 999)
        assert (result.regret, result.bound) == (expected["regret"], expected["bound"])
    assert 0 < bk.Market.roles("beta:2,1", "uniform").best_reward_error < 1e-9


def test_markets_of_values_keep_their_units():
    asks, bids = (bk.Market.from_values(values, range=(0, 50)) for values in [[10.1, 20.3, 45], [20.3, 30, 50, 5]])
    market = bk.Market.roles(asks, bids)
    assert (market.best_value, market.best_reward) == (20.3, 6 / 12)
    assert bk.simulate("fixed-at:45", market, 8).regret == 2


def test_replay_takes_the_columns_by_name(command, tmp_path):
    ORDERS.to_csv(tmp_path / "orders.csv", index=False)
    expected = command(f"replay {tmp_path}/orders.csv --seller ask --buyer bid --broker cross --broker zoom --tick 1")
    played = bk.replay(ORDERS, ["cross", "zoom"], seller="ask", buyer="bid", tick=1)
    assert all(getattr(played, key) == expected[key] for key in ["brokers", "best_price", "best_trades", "cautions"])
    assert bk.replay(ORDERS[["bid", "ask"]].to_numpy(), "cross", seller=1, buyer=0, tick=1).trades == played.trades
    assert bk.replay(ORDERS[["ask", "bid"]], "fem").cautions[0].startswith("Different laws")


def test_if_no_price_trades_it_asks_whether_the_two_are_swapped():
    assert "swapped?" in repr(bk.replay({"ask": [90, 80], "bid": [10, 20]}, "cross", seller="ask", buyer="bid"))
    with pytest.warns(UserWarning, match="swapped"):
        bk.Market.roles("uniform:0.6,1", "uniform:0,0.5")


@pytest.mark.parametrize("name", ["cross", "zoom", "grid-hedge"])
def test_a_live_broker_makes_the_trades_of_replay(name, tmp_path):
    options = {"range": (0, 100), "tick": 1, "horizon": len(ORDERS), "roles": True}
    named, unnamed = bk.Broker(name, **options), bk.Broker(name, **options)
    trades = 0
    for ask, bid in zip(ORDERS.ask, ORDERS.bid):
        assert (price := named.post()) == unnamed.post()
        trades += ask <= price <= bid
        if named.full_feedback:
            named.observe(buyer=bid, seller=ask)
            unnamed.observe(ask, bid)
        else:
            named.observe(buyer=price <= bid, seller=ask <= price)
            unnamed.observe(ask <= price, bid < price)
    replayed = bk.replay(ORDERS, name, seller="ask", buyer="bid", range=(0, 100), tick=1)
    copy = pickle.loads(pickle.dumps(named))
    assert (trades, copy.post(), copy.roles) == (replayed.trades, replayed.next_price, True)
    bk.Broker(name, **options, path=tmp_path / "shop.db")
    assert bk.Broker.open(tmp_path / "shop.db").roles


@pytest.mark.parametrize("call, named", [
    (lambda: bk.simulate("cross", "uniform", 9), r"roles\(SELLER; BUYER\)"),
    (lambda: bk.replay(ORDERS, "cross", seller="ask"), "go together"),
    (lambda: bk.replay(ORDERS, "cross", seller="ask", buyer="bit"), "'lot', 'bid', 'ask'"),
    (lambda: bk.replay(ORDERS, "cross", seller="ask", buyer=ORDERS.bid), "must name one of the columns"),
    (lambda: bk.replay(ORDERS, "cross", seller="ask", buyer="ask"), "its own column"),
    (lambda: bk.Broker("bracket").observe(seller=True, buyer=False), "without roles=True"),
    (lambda: bk.Broker("bracket", roles=True).observe(True, buyer=False), "both traders"),
    (lambda: bk.Broker("bracket", roles=True).observe(seller=0.3, buyer=0.4), "accept the price"),
    (lambda: bk.Broker("cross", roles=True).observe(seller=True, buyer=False), "two valuations"),
])
def test_bad_input(call, named):
    with pytest.raises(ValueError, match=named):
        call()
