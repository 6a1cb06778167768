"""bk.Broker as a ledger: given prices, many rounds at once, a history, undo and the data frame."""

import pickle

import numpy as np
import pandas as pd
import pytest

import brokerage as bk

BIDS = np.random.default_rng(34).integers(120, 260, (200, 2)).astype(float)
SHOP = {"range": (0, 300), "tick": 0.01}
EVENING = pd.DataFrame({"first": [True, False, True], "second": [False, False, True], "price": [190, 190, 170.5]})


@pytest.fixture(params=["in memory", "in a file"])
def path(request, tmp_path):
    return tmp_path / "shop.db" if request.param == "in a file" else None


def test_evenings_post_the_prices_of_a_replay_with_held_prices(path):
    broker = bk.Broker("auto-bits", path=path, **SHOP)
    for day in BIDS.reshape(10, 20, 2):
        broker.observe_many(pd.DataFrame(day <= broker.post(), columns=["first", "second"]))
    assert broker.post() == bk.replay(BIDS, "auto-bits", hold=20, **SHOP).next_price
    assert broker.ledger["batch"].tolist() == [day for day in range(1, 11) for _ in range(20)]
    assert pickle.loads(pickle.dumps(broker)).post() == broker.post()


def test_the_ledger_has_the_facts_and_starts_the_same_broker(path, tmp_path):
    broker = bk.Broker("auto-bits", path=path, **SHOP)
    broker.observe(False, True, price=199.99)
    with pytest.warns(UserWarning, match="skipped 1"):
        broker.observe_many(pd.concat([EVENING, pd.DataFrame({"first": [None], "second": [True], "price": [1]})]))
    assert broker.ledger.to_dict("list") == {
        "round": [1, 2, 3, 4], "price": [199.99, 190, 190, 170.5], "first": [False, True, False, True],
        "second": [True, False, False, True], "batch": [1, 2, 2, 3], "trade": [True, True, False, False],
        "history": [False] * 4}
    anew = bk.Broker("auto-bits", history=broker.ledger, **SHOP)
    assert anew.post() == broker.post() and anew.ledger["history"].all()
    assert any(list(line.get_ydata())[:4] == [199.99, 190, 190, 170.5] for line in bk.plot(broker.ledger).axes[0].lines)


@pytest.mark.parametrize("history", [BIDS, BIDS.ravel(), pd.DataFrame(BIDS, columns=["a", "b"])], ids=type)
def test_a_history_of_valuations_is_a_replay(history):
    broker = bk.Broker("auto-bits", history=history, **SHOP)
    assert (broker.round, broker.post()) == (201, bk.replay(BIDS, "auto-bits", **SHOP).next_price)


def test_undo_gives_rounds_that_can_be_entered_again(path):
    broker = bk.Broker("auto-bits", path=path, **SHOP)
    with pytest.raises(ValueError, match="line 4: the price 301 lies outside"):
        broker.observe_many(EVENING.assign(price=[1, 1, 301]))
    broker.observe_many(EVENING)
    ledger, price = broker.ledger, broker.post()
    undone = broker.undo(round=1)
    assert broker.undo(round=1).empty and (broker.round, broker.post()) == (1, 150)
    broker.observe_many(undone)
    assert broker.ledger.equals(ledger) and broker.post() == price


def test_an_open_broker_notices_an_undo_that_leaves_as_many_rounds(tmp_path):
    held = bk.Broker("last", path=tmp_path / "shop.db", **SHOP)
    held.observe(10, 10)
    assert held.post() == 10
    other = bk.Broker.open(held.path)
    other.undo()
    other.observe(20, 20)
    with pytest.raises(ValueError, match="have been undone"):
        held.observe(1, 2)
    assert (held.round, held.post()) == (2, 20)


def test_quotes_and_clipping(path):
    broker = bk.Broker("regress", features={"size": (0, 1)}, path=path, **SHOP)
    quote = broker.peek([0.25])
    assert broker.peek([0.75]) == quote == 150
    with pytest.raises(ValueError, match="clip=True accepts it"):
        broker.observe(400, 100, price=quote, features=[0.25])
    with pytest.warns(UserWarning, match="nearer end"):
        broker.observe(400, 100, price=quote, features=[0.25], clip=True)
    assert broker.ledger[["price", "first", "size", "trade"]].values.tolist() == [[150, 400, 0.25, True]]
