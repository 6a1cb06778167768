"""Features in replay, and in a live broker."""

import copy
import pickle
import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

import brokerage as bk

DRAW = np.random.default_rng(25)
LOTS = pd.DataFrame({"size": DRAW.integers(1, 5, 400), "kind": DRAW.choice(["oak", "ash", "élm"], 400),
                     "new": DRAW.random(400) < 0.5})
for trader in "ab":
    LOTS[trader] = (30 * LOTS["size"] + 50 * (LOTS["kind"] == "oak") + 20 * DRAW.random(400)).round(2)
NAMES = ["size", "kind", "new"]


@pytest.mark.filterwarnings("ignore:skipped")
@pytest.mark.parametrize("columns", [["a"], ["a", "b"]])
def test_replay_gives_what_the_command_gives(command, tmp_path, columns):
    lots = LOTS.copy()
    lots.loc[3, "kind"], lots.loc[5, "size"], lots.loc[8, "a"] = None, np.nan, np.nan
    lots.to_csv(tmp_path / "lots.csv", index=False)
    flags = " ".join([*(f"--column {name}" for name in columns), *(f"--feature {name}" for name in NAMES)])
    expected = command(f"replay {tmp_path}/lots.csv {flags} --broker filter --broker regress --shuffle-rows 4")
    for values, features in [(lots[NAMES + columns], NAMES), (lots[columns], lots[NAMES]),
                             (lots[columns], lots[NAMES].astype({"kind": "category"})),
                             (lots[columns].to_numpy(), lots[NAMES].to_numpy().tolist())]:
        result = bk.replay(values, ["filter", "regress"], features=features, shuffle_rows=4)
        assert (result.brokers, result.rounds) == (expected["brokers"], expected["rounds"])
        assert list(result.next_features.values()) == [expected["next_features"][name] for name in NAMES]
        assert all(result.read[key] == expected["read"][key] for key in ["used", "skipped", "least", "greatest"])
    named = bk.replay(lots[NAMES + columns], "fem", features=NAMES)
    assert named.features == expected["features"] and "next price for    size=" in repr(named)


def test_a_flat_list_is_one_feature():
    with pytest.warns(UserWarning, match="1 row that found no partner"):
        result = bk.replay([1, 2, 3], "regress", features=["x", "y", "x"])
    assert (result.rounds, result.skipped, result.next_features) == (1, 1, {"0": "x"})
    assert bk.replay([[1, 2], [3, 4]], "regress", features=[0, 1]).next_features == {"0": 1}


@pytest.mark.parametrize("features, cause", [
    ("colour", "'colour' names none"), (["size", "size"], "named twice"), (np.ones((3, 2)), "have 3 rows"),
    (["a"], "cannot be a feature"), (7, "the features are 7"), ([np.inf] * 400, "holds inf"),
    ([1.5] * 399 + ["x"], "'x' in row 400"), ([f"name {i}" for i in range(400)], "400 different values"),
    (np.ones((400, 201)), "201 features")])
def test_replay_refuses(features, cause):
    with pytest.raises(ValueError, match=cause):
        bk.replay(LOTS, "fem", seller="a", buyer="b", features=features)


@pytest.mark.parametrize("name", ["filter", "regress"])
def test_a_live_broker_and_its_copies_follow_replay(name, tmp_path):
    lots = LOTS[["size", "a", "b"]][:30]
    expected = bk.replay(lots, name, features="size", range=(0, 200), tick=0.01)
    broker, trades = bk.Broker(name, range=(0, 200), tick=0.01, features={"size": (1, 4)}, path=tmp_path / "f"), 0
    for row, (size, a, b) in enumerate(lots.itertuples(index=False)):
        broker = {5: lambda _: bk.Broker.open(tmp_path / "f"), 10: copy.copy}.get(row, lambda same: same)(broker)
        price = broker.post(features={"size": size} if row % 2 else [size])
        broker = pickle.loads(pickle.dumps(broker)) if row == 20 else broker
        assert broker.post() == price
        trades += min(a, b) <= price <= max(a, b)
        broker.observe(*((a, b) if broker.full_feedback else (a <= price, b <= price)))
    assert (trades, broker.post(features=expected.next_features)) == (expected.trades, expected.next_price)


@pytest.mark.parametrize("in_a_file", [False, True])
def test_a_live_broker_refuses_and_goes_on(in_a_file, tmp_path):
    broker = bk.Broker("regress", features={"x": (0, 10)}, path=tmp_path / "f" if in_a_file else None)
    for features, cause in [(None, "no price yet"), ({}, "'x' is missing"), ({"y": 1}, "unknown feature 'y'"),
                            ([11], "outside its range"), ([1, 2], "a dict or a row"), (["1"], "not a number")]:
        with pytest.raises(ValueError, match=cause):
            broker.post(features=features)
    with pytest.raises(ValueError, match="no price yet"):
        broker.observe(0.1, 0.2)
    assert broker.post(features=[1]) == broker.post(features=pd.Series({"x": True})) == 0.5
    with pytest.raises(ValueError, match="priced already, for x=1 and not x=2"):
        broker.post(features=[2])
    broker.observe(0.1, 0.2)
    assert broker.round == 2
    with pytest.raises(ValueError, match="each name its range"):
        bk.Broker("regress", features=["x"])


def test_python_and_the_program_share_a_file(command, tmp_path):
    path = tmp_path / "f"
    broker = bk.Broker("regress", features={"x": (0, 10)}, path=path)
    price = broker.post(features=[3])
    assert command(f"price {path} x=3")["price"] == price
    command(f"step {path} 0.1 0.2")
    later = command(f"price {path} x=4")["price"]
    assert broker.post(features=[3]) == price != later
    with pytest.raises(ValueError, match="recorded by someone else"):
        broker.observe(0.3, 0.4)
    assert broker.post() == later


def test_features_that_could_not_be_written_are_forgotten(tmp_path):
    broker = bk.Broker("regress", features={"x": (0, 10)}, path=tmp_path / "f")
    with closing(sqlite3.connect(tmp_path / "f")) as database:
        database.execute("ALTER TABLE rounds ADD COLUMN guard CHECK (features IS NOT '3')")
    with pytest.raises(ValueError, match="CHECK"):
        broker.post(features=[3])
    assert broker.post(features=[4]) == bk.Broker.open(tmp_path / "f").post()
