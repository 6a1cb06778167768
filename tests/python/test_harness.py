"""The family, the search for a worst market, and a user's names and bounds in compare()."""

import math
import pickle
import re
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import brokerage as bk


class Fixed(bk.TwoBitBroker):
    def post(self):
        return 0.5

    def observe(self, first, second):
        pass


class Exactly(Fixed):
    def post(self):
        return Fraction(1, 2)


class Seeing(bk.FullFeedbackBroker):
    post, observe = Fixed.post, Fixed.observe


def pieces_of(market):
    return [[*map(Fraction, piece)] for piece in re.findall(r"([\d/]+)\*uniform:([\d/]+),([\d/]+)", market.name)]


def test_the_family_has_short_names_that_tell_the_density():
    family = bk.family()
    assert len(family) == 38 and max(map(len, family)) <= 17
    assert [*family][6:10] == ["tilt:0.8", "two humps", "needle 2^1", "interval 2^1"]
    densities = [2 ** depth for depth in (1, 5, 10, 20, 30) for _ in range(6)]
    assert [market.lipschitz for market in family.values()][8:] == densities
    assert [2 ** int(name.split("^")[1]) for name in [*family][8:]] == densities
    assert list(bk.compare(Fixed, family, 2, 1)["market"]) == list(family)


def test_the_family_and_the_search_give_the_numbers_of_reproduce(checkout):
    data, family = checkout / "tests/released/1.1.0/results/data", bk.family()
    duel, gap = pd.read_csv(data / "backtrack.csv"), pd.read_csv(data / "log_gap.csv")
    assert [market.name for market in family.values()] == list(duel["market"])
    frame = bk.compare("backtrack", dict([*family.items()][::6]), 1e6, runs=200, leap=True)
    assert list(frame["regret"]) == pytest.approx(list(duel["backtrack"][::6]), rel=1e-9)
    found = gap.query("kind == 'searched' and broker != 'mbs'").iloc[-1]
    assert bk.worst_market(found["broker"], 1e6, 2 ** int(found["log2_m"]), runs=1).market.name == found["market"]


def test_compare_leaps_as_simulate_does():
    [leaping], [plain] = (bk.compare("bracket", "beta:2,5", 1e5, 5, leap=leap)["regret"] for leap in (True, False))
    assert leaping == bk.simulate("bracket", "beta:2,5", 1e5, 5, leap=True).regret != plain


def test_labels_stay_distinct():
    frame = bk.compare("fixed:0", {"flat": "uniform", 2: bk.Market("atoms:0=1")}, 8)
    assert frame[["market", "regret"]].values.tolist() == [["flat", 4], ["2", 0]]
    markets = [bk.Market.from_values([0.5], name=name) for name in ["a", "a (2)", "a", "a"]]
    assert list(bk.compare("fem", markets, 1)["market"]) == ["a", "a (2)", "a (3)", "a (4)"]


def test_a_conjecture_fills_only_the_missing_bounds():
    asked = []

    def conjecture(market, horizon):
        asked.append((market.name, horizon))
        return market.lipschitz and np.float32(market.lipschitz * horizon)

    grid = [Fixed, "fem", "mean"], ["uniform:0,1/2", "atoms:0=1"], [10, "1e2"]
    proven, filled = bk.compare(*grid, 2)["bound"], bk.compare(*grid, 2, bound=conjecture)["bound"]
    np.testing.assert_array_equal(filled, [20, 200, math.nan, math.nan, *proven[4:6], *[math.nan] * 2,
                                           20, 200, math.nan, math.nan])
    assert proven[4:6].notna().all()
    assert asked == [("uniform:0,1/2", 10), ("uniform:0,1/2", 100), ("atoms:0=1", 10), ("atoms:0=1", 100)]


@pytest.mark.parametrize("value", [-1, math.nan, math.inf, "3", True, [1], 1j, np.ones(2), 10 ** 400])
def test_a_bad_conjecture_is_refused(value):
    with pytest.raises(ValueError, match="bound gave .* for the market 'uniform' at the horizon 9"):
        bk.compare(Fixed, "uniform", 9, bound=lambda market, horizon: value)
    with pytest.raises(ValueError, match="must be a function"):
        bk.compare(Fixed, "uniform", 9, bound=value)


def test_weights_from_floats():
    market = bk.Market("+".join(f"{1 / 3}*uniform:{k}/3,{k + 1}/3" for k in range(3)))
    assert (market.lipschitz, market.best_price) == (1, 0.5)


@pytest.mark.parametrize("lipschitz", [1, 1.1, "7/3", Fraction(10, 3), np.int64(100), 2.0 ** 60, 3 ** 99])
def test_the_worst_market_has_exactly_the_density_asked_for(lipschitz):
    pieces = pieces_of(bk.worst_market(Exactly, 2, lipschitz, runs=1, search_runs=1).market)
    assert max(mass / (high - low) for mass, low, high in pieces) == Fraction("1.1" if lipschitz == 1.1 else lipschitz)
    assert 0 <= pieces[0][1] < pieces[0][2] <= pieces[1][1] < pieces[1][2] <= 1


def test_the_climb_gives_the_worst_of_the_markets_that_it_tried():
    regrets = {}

    def by_formula(specs, seed):
        for spec in specs:
            below = sum(mass * min(1, max(0, (Fraction(1, 2) - low) / (high - low)))
                        for mass, low, high in pieces_of(bk.Market(spec)))
            regrets[spec] = 100 * 2 * (below - 0.5) ** 2  # Lemma 1, at the price 1/2.
        return [regrets[spec] for spec in specs]

    bk._core.climb_to_hostile_market(by_formula, "1.5", 1, 1 / 3)
    worst = bk.worst_market(Fixed, 100, 1.5, runs=2, search_runs=1)
    assert worst.regret == pytest.approx(max(regrets.values())) == pytest.approx(regrets[worst.market.name])
    assert worst.regret > max([*regrets.values()][:16])  # The later steps gain on the random search.


def test_the_regret_is_from_fresh_runs_wherever_they_are_played():
    played = []

    class Random(Fixed):
        def __init__(self, rng):
            played.append(price := rng.random())
            self.post = lambda: price

    worst = bk.worst_market(Random, 5, 3, runs=7, seed=4, search_runs=2)
    assert len(set(played[-7:])) == 7 and not set(played[-7:]) & set(played[:-7])
    again = bk.simulate(Random, worst.market.name, 5, 7, 4)
    assert (worst.regret, worst.stderr, worst.bound) == (again.regret, again.stderr, None)
    assert repr(bk.worst_market(Random, 5, 3, runs=7, seed=4, search_runs=2, processes=2)) == repr(worst)
    assert repr(pickle.loads(pickle.dumps(worst))) == repr(worst)
    assert "T = 5, M = 3, seed 4" in repr(worst) and "in 7 fresh runs" in worst._repr_html_()


def test_doubles_are_searched_up_to_their_limit():
    assert bk.worst_market(Fixed, 2, 2 ** 50, runs=1, search_runs=1).lipschitz == 2 ** 50


@pytest.mark.parametrize("broker, lipschitz, options, cause", [
    *[("mbs", bad, {}, "must be a number from 1 to") for bad in [0.5, math.nan, math.inf, None, True, 2 ** 1001]],
    (Fixed, 2 ** 50 + 1, {}, "too large for this broker.*computes in doubles"),
    (Seeing, 2 ** 45, {}, "too large for this broker.*sees valuations as doubles"),
    ("cross", 2, {}, "^broker 'cross' needs a seller"), ("mbs", 2, {"runs": 0}, "^runs="),
    ("mbs", 2, {"search_runs": 0}, "^search_runs")])
def test_a_search_that_cannot_be_done_is_refused_before_it_starts(broker, lipschitz, options, cause):
    with pytest.raises(ValueError, match=cause):
        bk.worst_market(broker, 100, lipschitz, **options)
