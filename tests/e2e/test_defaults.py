"""The default brokers, prices that are held, and what `replay` compares.

The expected prices and regrets of the defaults come from an independent implementation.
"""

import csv
import math
import random
import statistics
from pathlib import Path

import pytest

VALUATIONS = [40, 55, 62, 47, 50, 35, 71, 50, 83, 90, 80, 96, 100, 77, 80, 112, 95, 80, 64, 101, 75, 88]


@pytest.fixture(autouse=True)
def in_a_new_folder(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("examples").symlink_to(root / "examples")


@pytest.fixture
def prices(brokerage):
    def of(values, flags):
        Path("v.csv").write_text("".join(f"{value}\n" for value in values))
        played = brokerage.json(f"replay v.csv --trace t.csv {flags}")
        return [*(float(row["price"]) for row in csv.DictReader(open("t.csv"))), played["next_price"]]
    return of


@pytest.mark.parametrize("flags, hold, expected", [
    ("auto --tick 1", 1, [100, 47, 51, 48, 50, 50, 80, 80, 96, 80, 80, 80]),
    ("auto", 1, [100, 47.5, 51, 48.5, 50, 50, 80, 80, 96, 80, 80, 80]),
    ("auto-bits --tick 1", 1, [100, 50, 50, 29, 40, 50, 59, 75, 100, 100, 99, 75]),
    ("auto-bits", 1, [100, 46.4163, 78.1464, 59.4687, 59.4451, 65.9598, 70.0327, 73.579, 82.8772, 84.5766, 85.447,
                      85.821]),
    ("auto", 11, [100, 80, 80, 80, 80]), ("auto-bits", 11, [100, 50, 58.0485, 60.6933, 68.159]),
    ("last", 1, [100, *VALUATIONS[1::2]])])
def test_the_first_prices(prices, flags, hold, expected):
    posted = prices(VALUATIONS * (1 if hold == 1 else 4), f"--range 0,200 --hold {hold} --broker {flags}")
    assert posted[::hold] == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize("market, expected", [
    ("beta:2,5", [(2.28, 0.05), (2.64, 0.07), (7.63, 0.05), (7.69, 0.07)]),
    ("0.9*uniform:0.1,0.14+0.1*uniform", [(2.38, 0.05), (4.76, 0.08), (9.58, 0.05), (20.76, 0.31)]),
    ("atoms:0.1=0.2,0.25=0.35,0.37=0.15,0.6=0.3 --tick 0.01",
     [(2.46, 0.11), (93.71, 4.59), (7.81, 0.11), (157.54, 4.93)]),
    ("switch(uniform:0.1,0.6;uniform:0.4,0.9;every=250)", [(24.74, 0.12), (24.49, 0.13), (53.53, 0.25), (67.36, 0.37)]),
    ("slide(uniform:0.3,0.55;by=0.25)", [(7.88, 0.10), (9.32, 0.12), (12.37, 0.12), (20.59, 0.28)]),
    ("file:examples/synthetic-bids.csv --column max_bid --range 0,1000 --tick 0.01",
     [(3.88, 0.12), (14.68, 0.47), (13.61, 0.12), (38.38, 0.22)])])
def test_the_regrets(brokerage, market, expected):
    """Each of the 24 passes 4 standard errors by chance less than once in 5,000 times."""
    line = f"simulate --broker auto --broker auto-bits --market {market} --horizon 1000 --runs 100"
    found = [one for hold in [1, 20] for one in brokerage.json(f"{line} --hold {hold}")["brokers"]]
    for one, (regret, error) in zip(found, expected, strict=True):
        assert one["regret"] == pytest.approx(regret, abs=4 * math.hypot(error, one["stderr"])) and one["bound"] is None


def test_nudge_steps_from_the_price_of_the_batch(prices):
    # 1/2 rounds down to 45. The three rounds step up, up and down, to 57, which rounds down to 54.
    assert prices([90, 90, 90, 90, 10, 10], "--broker nudge:0.12 --range 0,100 --tick 9 --hold 3") == [45, 45, 45, 54]


def test_filter_learns_from_every_round_of_a_batch(prices):
    def after(last_round):
        return prices([10, 10, 20, 20, *last_round], "--broker filter --range 0,100 --hold 3")[-1]
    assert after([10, 10]) < after([10, 90]) < after([90, 90])


def test_a_held_price_has_no_bound_and_no_fast_path(brokerage):
    line = "simulate --broker mbs --broker fem --market beta:2,1 --horizon 500 --runs 3"
    assert brokerage.json(f"{line} --hold 1") == brokerage.json(line)
    held = brokerage.json(f"{line} --hold 7")
    assert held == brokerage.json(f"{line} --hold 7 --stepwise") and held["bound"] is None


def test_on_a_zoomed_market_the_first_price_is_unzoomed_for_its_whole_batch(brokerage):
    """1/2 lies outside the needle, and loses 1/2 a round. On the zoomed market it would lose nothing."""
    played = brokerage.json("simulate --broker fem --market needle:40,5 --horizon 11 --hold 10 --runs 1 --trace t.csv")
    *opening, later = csv.DictReader(open("t.csv"))
    assert [(row["price"], row["loss"]) for row in opening] == [("0.5", "0.5")] * 10
    assert 4 <= float(later["price"]) * 2 ** 40 <= 6 and played["regret"] == 5 + float(later["loss"])


def test_a_sweep_holds_prices_and_keeps_the_cells_apart(brokerage):
    Path("s.toml").write_text('[[experiment]]\nname = "a"\nbrokers = ["auto"]\nmarkets = ["tilt:1"]\nhorizons = [90]\n')
    for hold in [1, 9]:
        brokerage.json(f"sweep s.toml --out . --hold {hold}")
        [row] = csv.DictReader(open("a.csv"))
        expected = brokerage.json(f"simulate --broker auto --market tilt:1 --horizon 90 --hold {hold}")
        assert float(row["regret"]) == expected["regret"]


@pytest.mark.parametrize("line, cause", [
    ("simulate --broker filter --market linear(uniform:0,0.3;base=0.2;slopes=0.1) --horizon 9 --hold 2", "features"),
    ("replay examples/synthetic-bids.csv --column max_bid --feature days --hold 2", "does not go with features"),
    ("replay examples/synthetic-bids.csv --hold 0", "--hold is '0'"),
    ("start a.db --broker mbs", "use auto-bits"), ("start a.db --broker cross", "use auto,"),
    ("start a.db --broker best", "use auto, or auto-bits")])
def test_refusals(brokerage, line, cause):
    assert cause in brokerage.refusal(line)


def test_without_a_broker_the_defaults_come_first(brokerage):
    def played(flags):
        return [one["broker"] for one in brokerage.json(f"replay examples/synthetic-bids.csv {flags}")["brokers"]]
    plain = played("--column max_bid")
    assert plain[:3] == ["auto", "auto-bits", "last"]
    assert played("--column max_bid --feature days") == [*plain, "filter", "regress"]
    assert played("--seller days --buyer max_bid") == [*plain, "cross", "zoom"]


@pytest.mark.parametrize("repeats", [1, 10])
def test_the_error_of_a_difference_allows_for_dependent_rounds(brokerage, repeats):
    """Rounds that come ten times over have ten times the variance. An error from 300 stretches is off by 4% or so."""
    draw = random.Random(33)
    rounds = [(draw.random(), draw.random()) for _ in range(90_000 // repeats)]
    Path("v.csv").write_text("a,b\n" + "".join(f"{a},{b}\n" * repeats for a, b in rounds))
    first, far, same = brokerage.json("replay v.csv --column a --column b --broker fixed:0.5 --broker fixed:0.2 "
                                      "--broker fixed:1/2")["brokers"]
    gaps = [(min(pair) <= 0.2 <= max(pair)) - (min(pair) <= 0.5 <= max(pair)) for pair in rounds]
    assert far["difference"] == repeats * sum(gaps) == far["trades"] - first["trades"] and far["beyond_noise"]
    assert far["stderr"] == pytest.approx(repeats * math.sqrt(len(gaps)) * statistics.stdev(gaps), rel=0.2)
    assert (same["difference"], same["stderr"], same["beyond_noise"]) == (0, 0, False)


def test_with_kinds_the_best_price_for_each_is_the_yardstick(brokerage):
    Path("v.csv").write_text("item,size,a,b\nlamp,1,10,30\nsofa,2,200,300\n"
                             "lamp,1,20,40\nsofa,2,250,350\nlamp,1,50,60\n")
    line = "replay v.csv --column a --column b --feature item --broker fixed-at:25"
    assert [brokerage.json(line)[key] for key in ["trades", "best_trades", "best_trades_by_kind"]] == [2, 2, 4]
    assert "50.0%" in brokerage.run(line).stdout.splitlines()[4]
    assert brokerage.json(f"{line} --feature size")["best_trades_by_kind"] is None
