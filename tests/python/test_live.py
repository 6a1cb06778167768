"""bk.Broker: in memory, in a file, and inside a user's broker."""

import copy
import dataclasses
import pickle
import resource
import shutil
import signal
import sqlite3
import struct
import zlib
from collections import namedtuple
from contextlib import closing
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import pytest

import brokerage as bk

BIDS = np.random.default_rng(22).choice([99.99, 150, 175, 175, 175, 180, 212.5, 290], (300, 2))


def play(broker, rows):
    prices = []
    for first, second in rows:
        prices.append(price := broker.post())
        broker.observe(*((first, second) if broker.full_feedback else (first <= price, second <= price)))
    return prices


@pytest.mark.parametrize("tick", [None, 0.01])
def test_every_broker_makes_the_trades_that_it_makes_in_replay(command, tick):
    parameters = {"fixed": ":1/3", "fixed-at": ":175", "window": ":20", "nudge": ":0.01"}
    need_more = {"cross", "zoom"} if tick else {"cross", "zoom", "ticks"}
    names = [broker["name"] for broker in command("list")["brokers"] if broker["name"] not in need_more]
    for name in (name + parameters.get(name, "") for name in names):
        options = {"range": (0.01, 300), "tick": tick, "seed": 5}
        broker, replayed = bk.Broker(name, horizon=300, **options), bk.replay(BIDS, name, **options)
        trades = sum(min(row) <= price <= max(row) for row, price in zip(BIDS, play(broker, BIDS)))
        assert (trades, broker.post(), broker.probe) == (replayed.trades, replayed.next_price, replayed.probe), name


def test_prices_are_in_the_users_units():
    broker = bk.Broker("fem", range=(-300, 300))
    assert (broker.post(), broker.round, broker.range, broker.tick, broker.horizon) == (0, 1, (-300, 300), None, None)
    broker.observe(np.float32(170.01), Decimal("170.03"))
    assert (broker.post(), broker.post(exact=True), broker.round) == (170.02, Fraction("170.02"), 2)
    assert repr(broker) == "<Broker fem: -300 to 300, round 2>"
    assert bk.Broker("fixed:1/2", tick=Fraction(1, 3)).post(exact=True) == Fraction(1, 3)
    assert bk.Broker(f"fixed:1/{3 ** 50}", range=(-1, 0)).post(exact=True) == Fraction(1, 3 ** 50) - 1
    on_ticks = bk.Broker("fem", tick=0.25)
    with pytest.warns(UserWarning, match="0.3 is not on a tick of 0.25") as caught:
        play(on_ticks, [(0.5, 0.3), (0.1, 0.1)])
    assert len(caught) == 1


@pytest.mark.parametrize("name, good, bad, named", [
    ("bracket", [True, np.True_, 1, np.uint8(1), "Yes"], [1.0, 0.0, np.float64(1), 0.3, 2, -1, None, "so-so", [True]],
     "takes two answers"),
    ("fem", [1.0, 1, np.int64(1), np.float32(1), np.float64(1), Fraction(1)], [True, np.False_, None, "1", [1.0], 1j],
     "takes the two valuations"),
    ("fem", [1.0], [1.5, -1, np.nan, np.inf, 10 ** 400], "outside the range")])
def test_the_wrong_kind_of_feedback_is_refused_and_changes_nothing(name, good, bad, named):
    broker, plain = bk.Broker(name), bk.Broker(name)
    for feedback in good:
        broker.observe(feedback, feedback)
        plain.observe(good[0], good[0])
    for feedback in bad:
        for both in [(good[0], feedback), (feedback, good[0])]:
            with pytest.raises(ValueError, match=named):
                broker.observe(*both)
    assert pickle.dumps(broker) == pickle.dumps(plain)


@pytest.mark.parametrize("name, options, named", [
    ("mbs", {}, "horizon"), ("fem", {"range": (2, 1)}, "range"), ("fem", {"range": 5}, "range"),
    ("fem", {"tick": 0}, "tick"), ("fem", {"horizon": 0.5}, "horizon"), ("fem", {"path": "a\0b"}, "null"),
    ("nobody", {}, "unknown broker"), (bk.TwoBitBroker, {}, "must be a name")])
def test_bad_settings(name, options, named):
    with pytest.raises(ValueError, match=named):
        bk.Broker(name, **options)


@pytest.mark.parametrize("name", ["fem", "grid-hedge", "backtrack"])
def test_a_copy_goes_on_alone_with_the_same_prices(name, tmp_path):
    make = partial(bk.Broker, name, range=(0, 300), tick="0.01", horizon=300, seed=3)
    expected = play(make(), BIDS)
    for broker in [make(), make(path=tmp_path / "shop.db")]:
        play(broker, BIDS[:20])
        pickled = [pickle.loads(pickle.dumps(broker, protocol)) for protocol in range(pickle.HIGHEST_PROTOCOL + 1)]
        for copied in [copy.copy(broker), copy.deepcopy(broker), *pickled]:
            assert (play(copied, BIDS[20:]), copied.path) == (expected[20:], None)
        assert broker.round == 21


def delegate(name, exact, tick=None):
    full = bk.Broker(name, horizon=9, tick=tick).full_feedback

    class Delegate(bk.FullFeedbackBroker if full else bk.TwoBitBroker):
        def __init__(self, horizon):
            self.inner = bk.Broker(name, horizon=horizon, tick=tick)

        def post(self):
            return self.inner.post(exact=exact)

        def observe(self, first, second):
            self.inner.observe(first, second)
    return Delegate


@pytest.mark.parametrize("name", ["fem", "fepsi", "mean", "mbs", "bracket", "backtrack", "grid-bandit", "fixed:1/3"])
@pytest.mark.parametrize("market, exact", [
    ("beta:2,5", False), ("four-atoms:1/8", False), ("beta:2,5", True), ("four-atoms:1/8", True),
    ("atoms:0.1=1/3,0.2=1/3,0.3=1/3", True), ("atoms:1/7=0.4,3/7=0.2,5/7=0.4", True),
    (bk.Market.from_values([0.01, 170.01, 170.02, 170.03, 290]), True)])
def test_a_broker_that_delegates_has_the_regret_of_stepwise(name, market, exact):
    inside = bk.simulate(name, market, 200, runs=10, stepwise=True).regret
    assert bk.simulate(delegate(name, exact), market, 200, runs=10).regret == pytest.approx(inside, rel=1e-12)


@pytest.mark.parametrize("market", ["needle:80,5", "atoms:1/3=1"])
def test_exact_prices_go_deeper_than_floats(market):
    inside = bk.simulate("bracket", market, 3000, runs=2, stepwise=True).regret
    assert bk.simulate(delegate("bracket", True), market, 3000, runs=2).regret == pytest.approx(inside, rel=1e-12)


@pytest.mark.parametrize("name", ["ticks", "backtrack", "fem"])
def test_a_broker_that_delegates_on_ticks(name):
    market, options = "atoms:0.29=0.4,0.57=0.2,0.58=0.4", {"runs": 5, "tick": 0.01}
    inside = bk.simulate(name, market, 500, stepwise=True, **options).regret
    assert bk.simulate(delegate(name, False, 0.01), market, 500, **options).regret == inside > 0


def test_the_program_and_python_share_a_file(command, tmp_path):
    path = tmp_path / "shop.db"
    broker = bk.Broker("fem", range=(0, 300), tick=0.01, path=path)
    broker.observe(170, 180)
    assert command(f"step {path} 171 172")["price"] == broker.post() == 171.5
    opened = bk.Broker.open(str(path))
    assert (opened.name, opened.range, opened.tick, opened.round) == ("fem", (0, 300), Fraction(1, 100), 3)
    with pytest.raises(ValueError, match="exists already"):
        bk.Broker("fem", path=path)
    with pytest.raises(ValueError, match="No such file"):
        bk.Broker.open(tmp_path / "absent.db")


def test_feedback_never_lands_on_a_price_that_it_was_not_for(tmp_path):
    mine = bk.Broker("fem", path=tmp_path / "shop.db")
    assert mine.post() == 0.5
    bk.Broker.open(mine.path).observe(0.1, 0.3)
    assert mine.post() == 0.5
    with pytest.raises(ValueError, match="round 1 .* recorded by someone else"):
        mine.observe(0.1, 0.3)
    assert (mine.post(), mine.round) == (0.2, 2)


@pytest.mark.parametrize("in_file", [False, True])
def test_naming_the_round_makes_a_retry_safe(tmp_path, in_file):
    broker = bk.Broker("bracket", path=tmp_path / "shop.db" if in_file else None)
    for _ in range(2):
        broker.observe(True, False, round=1)
    for number, named in [(1, "has the feedback yes no already"), (3, "the round to come is 2")]:
        with pytest.raises(ValueError, match=named):
            broker.observe(True, True, round=number)
    assert broker.round == 2


def test_after_a_failed_write_the_broker_is_as_it_was(tmp_path):
    broker = bk.Broker("fem", path=tmp_path / "shop.db")
    broker.observe(0.1, 0.3)
    assert signal.getsignal(signal.SIGXFSZ) == signal.SIG_IGN
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(ValueError, match="cannot use"):
            broker.observe(0.9, 0.9)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (broker.round, broker.post()) == (2, 0.2)
    broker.observe(0.1, 0.1)
    assert broker.post() == bk.Broker.open(broker.path).post() == 0.1


def test_the_prices_of_another_version_get_a_warning(tmp_path):
    path = bk.Broker("bracket", path=tmp_path / "shop.db").path
    with closing(sqlite3.connect(path)) as database, database:
        [settings] = database.execute("SELECT value FROM settings WHERE name = 'checksum'").fetchone()
        checksum = zlib.crc32(struct.pack("<2d", 1, 0.4), int(settings))
        database.execute("UPDATE rounds SET price = 0.4, checksum = ?", (checksum,))
    with pytest.warns(UserWarning, match="has the price 0.4 in round 1"):
        broker = bk.Broker.open(path)
    assert broker.post(exact=True) == Fraction(2, 5)
    broker.observe(True, True)
    assert copy.copy(broker).ledger["price"].tolist() == [0.4]


def rows_with_the_garden_first():
    frame = pd.DataFrame({"garden": [0.25], "items": [0.75]})
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        fetched = database.execute("SELECT 0.25 AS garden, 0.75 AS items").fetchone()
    return [next(frame.itertuples()), next(frame.itertuples(index=False)), frame.iloc[0], fetched,
            frame.to_records(index=False)[0], np.array((0.25, 0.75), [("garden", float), ("items", float)]),
            dataclasses.make_dataclass("Flat", ["garden", "items"])(0.25, 0.75)]


@pytest.mark.parametrize("row", rows_with_the_garden_first(), ids=lambda row: type(row).__name__)
def test_a_row_with_names_is_read_by_them(tmp_path, row):
    broker = bk.Broker("regress", features={"items": (0, 1), "garden": (0, 1)}, path=tmp_path / "flats.db")
    broker.post(features=row)
    with closing(sqlite3.connect(broker.path)) as database:
        assert database.execute("SELECT features FROM rounds").fetchall() == [("0.75,0.25",)]


def test_only_made_up_names_are_read_in_order():
    broker = bk.Broker("regress", features={"size": (0, 1), "item=lamp": (0, 1)})
    frame = pd.DataFrame({"size": [0.25], "item=lamp": [1]})
    for row in [next(frame.itertuples()), np.rec.fromrecords([(0.25, 1)])[0], {"size": 0.25, "item=lamp": 1}]:
        broker.post(features=row)  # Other features for the same round would be refused.
    for row in [next(frame.iloc[:, ::-1].itertuples()), namedtuple("Row", "area lamp")(0.25, 1)]:
        with pytest.raises(ValueError, match="unknown feature"):
            broker.post(features=row)


def test_settings_are_read_only():
    broker = bk.Broker("regress", range=(0, 300), features={"size": (20, 200)})
    for one in [broker, copy.copy(broker)]:
        for name in ["name", "full_feedback", "range", "tick", "horizon", "seed", "roles", "features", "path"]:
            for change in [partial(setattr, one, name, None), partial(delattr, one, name)]:
                with pytest.raises(AttributeError, match=f"'{name}' is read-only"):
                    change()
        one.features.clear()
        one.note = "mine"
        assert (one.range, one.features, copy.copy(one).note) == ((0, 300), {"size": (20, 200)}, "mine")


@pytest.mark.parametrize("restore", [shutil.copy, shutil.move])
@pytest.mark.parametrize("since", [[], [(0.5, 0.7), (0.2, 0.2)]], ids=["older", "as long, with the same last round"])
def test_a_backup_is_like_an_undo_if_it_is_copied_and_is_refused_if_it_is_moved(tmp_path, restore, since):
    broker = bk.Broker("fixed:1/2" if since else "fem", path=tmp_path / "shop.db")
    broker.observe(*[0.1 if broker.full_feedback else True] * 2)
    backup = bk.Broker.open(shutil.copy(broker.path, tmp_path / "backup.db"))
    play(backup, since)
    play(broker, [(0.8, 0.9), (0.2, 0.2)])
    kept = backup.path.read_bytes()
    restore(backup.path, broker.path)
    if restore is shutil.copy:
        assert (broker.post(), broker.round) == (bk.Broker.open(broker.path).post(), 2 + len(since))
    for call in [broker.post, partial(broker.observe, 1, 1)] if restore is shutil.move else []:
        with pytest.raises(ValueError, match="replaced since it was opened.*open it again"):
            call()
    assert broker.path.read_bytes() == kept and bk.Broker.open(broker.path).round == 2 + len(since)


def test_a_backup_from_before_the_price_is_no_damage(tmp_path):
    broker = bk.Broker("regress", features={"size": (0, 1)}, path=tmp_path / "flats.db")
    backup = broker.path.read_bytes()
    broker.post(features=[0.5])
    broker.path.write_bytes(backup)
    with pytest.raises(ValueError, match="a backup has replaced them; ask for the price of round 1"):
        broker.observe(0.1, 0.2)
