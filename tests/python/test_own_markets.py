"""bk.Setting, the examples that use it, and what a Market offers it."""

import itertools
import math
import runpy
from functools import partial

import numpy as np
import pytest

import brokerage as bk


class Plain(bk.Setting):
    """Rewards peak at 0.34. Keywords replace its attributes and methods."""

    def __init__(self, rng, **replaced):
        self.rng = rng
        vars(self).update(replaced)

    def reward(self, price):
        return 1 - abs(price - 0.34)

    def best_price(self):
        return 0.34

    def draw(self, price):
        return self.rng.random(2)


class Recorder(bk.TwoBitBroker):
    def __init__(self, log):
        self.see, self.log = log.append, log

    def post(self):
        return 0.5

    def observe(self, first, second):
        self.log.append((first, second))


def test_the_calls_of_a_round_and_their_order():
    log = []

    def logged(name, result):
        return lambda *arguments: log.append((name, *arguments)) or result

    market = partial(Plain, features=2, begin=logged("begin", np.array([0.25, 1])), reward=logged("reward", 1),
                     best_price=logged("best", 0.75), draw=logged("draw", (0, 1)), answers=logged("answers", (0, True)))
    bk.simulate(partial(Recorder, log), market, 2, runs=1)
    assert log == [call for t in (1, 2) for call in [
        ("begin", t), (0.25, 1), ("best",), ("reward", 0.75), ("reward", 0.5), ("draw", 0.5), ("answers", 0.5, 0, 1),
        (False, True)]]


@pytest.mark.parametrize("roles, bits", [(False, (True, True)), (True, (True, False))])
def test_the_usual_bits_at_a_tie(roles, bits):
    log = []
    bk.simulate(partial(Recorder, log), partial(Plain, roles=roles, draw=lambda price: (price, price)), 1, runs=1)
    assert log == [bits]


def test_one_seed_gives_one_frame_in_any_number_of_processes():
    frames = [bk.compare(["auto", "auto-bits", "fem"], [Plain, "uniform"], 60, runs=6, seed=seed, hold=3, processes=n)
              for seed, n in [(1, None), (1, 2), (2, None)]]
    assert frames[0].equals(frames[1]) and (frames[0]["regret"] != frames[2]["regret"]).all()
    assert (frames[0]["stderr"] > 0).all() and bk.simulate("recent", Plain, 9).bound is None
    assert bk.trace("auto", Plain, 60, runs=6, hold=3)["loss"].sum() / 6 == pytest.approx(frames[0]["regret"][0])


@pytest.mark.parametrize("tick, best", [(None, 0.34), (0.02, 0.34), (0.1, 0.3), ("1/5", 0.4)])
def test_the_best_tick(tick, best):
    told = []
    rows = bk.trace("fixed:1", lambda rng, tick: told.append(tick) or Plain(rng), 1, runs=1, tick=tick)
    assert (rows["best_price"][0], rows["loss"][0]) == (best, pytest.approx(0.66 - abs(best - 0.34)))
    assert set(told) == {0.2 if tick == "1/5" else tick}


@pytest.mark.parametrize("market, tick, message", [
    (partial(Plain, best_price=lambda: 0.9), None, "in round 1 .* the price 0.5 earns 0.4 more than the best, 0.9"),
    (partial(Plain, best_price=lambda: 0.9), 0.1, "must return the best tick"),
    (partial(Plain, best_price=lambda: 2), None, r"best_price\(\) returned 2"),
    (partial(Plain, reward=lambda price: math.nan), None, r"reward\(\) returned nan"),
    (partial(Plain, reward=lambda price: None), None, r"reward\(\) returned None"),
    (partial(Plain, draw=lambda price: (0.5, 1.5)), None, r"draw\(\) returned \(0.5, 1.5\)"),
    (partial(Plain, draw=lambda price: 0.5), None, "two valuations"),
    (partial(Plain, answers=lambda *_: (0.5, 1)), None, "two bools"),
    (partial(Plain, features=1, begin=lambda t: [0] * (1 + t // 3)), None, r"in round 3 .*\[0, 0\]; .* 1 feature"),
    (partial(Plain, begin=lambda t: [0]), None, "0 features"),
    (partial(Plain, features=["size"]), None, "must be their number"),
    (Plain(None), None, "pass the class Plain"),
    (bk.Setting, None, "must define best_price and draw and reward"),
    (lambda: 3, None, "must make a Setting"),
    (lambda width: 3, None, "only for horizon, rng and tick"),
])
def test_a_faulty_market_gets_a_clear_error(market, tick, message):
    with pytest.raises(ValueError, match=message):
        bk.simulate("fixed:1/2", market, 5, tick=tick)


def test_rounding_is_no_fault_and_an_exception_arrives_as_it_was_raised():
    assert bk.simulate("fixed:1/2", partial(Plain, reward=lambda price: 5e-9 * price), 5).regret == 0
    with pytest.raises(ZeroDivisionError):
        bk.compare("fem", partial(Plain, draw=lambda price: 1 / 0), 5, processes=2)


def test_the_gain_and_the_mean_against_a_sum_over_all_pairs():
    values, sellers = [0, 0.1, 1 / 3, 1 / 3, 0.7, 1], [0.1, 1 / 3]
    market = bk.Market.from_values(values)
    roles = bk.Market.roles("atoms:0.1=1/2,1/3=1/2", "atoms:0=1/6,0.1=1/6,1/3=1/3,0.7=1/6,1=1/6")
    for p in [0.0, 0.1, 0.2, 1 / 3, math.nextafter(0.71, 1), 1.0]:
        assert market.gain(p) == pytest.approx(np.mean(
            [abs(a - b) * (min(a, b) <= p <= max(a, b)) for a, b in itertools.product(values, values)]), abs=1e-14)
        assert roles.gain([p])[0] == pytest.approx(np.mean(
            [(b - s) * (s <= p <= b) for s, b in itertools.product(sellers, values)]), abs=1e-14)
    assert market.mean == pytest.approx(np.mean(values))
    assert bk.Market("1/2*beta:2,1+1/2*uniform:0.1,0.3").mean == pytest.approx(1 / 3 + 0.1)
    assert bk.Market.roles("atoms:0.2=1", "atoms:0.9=1").draw(np.random.default_rng(1)) == (0.2, 0.9)


@pytest.fixture
def example(checkout):
    return lambda name, **how: runpy.run_path(str(checkout / f"examples/markets/{name}.py"), **how)


@pytest.mark.parametrize("name, kind", [("rolling_wave", "Wave"), ("correlated", "Correlated"), ("curved", "Curved"),
                                        ("adversary", "Adversary"), ("one_bit", "OneBit"), ("gain", "Gain")])
def test_an_example_runs_and_its_regret_is_that_of_a_loop_over_its_draws(example, capsys, name, kind):
    make = example(name, run_name="__main__")[kind]
    assert capsys.readouterr().out
    horizon, price, rng = 20_000, 0.35, np.random.default_rng(1)
    market, losses = make(horizon, rng) if kind == "Wave" else make(rng), []
    for t in range(1, horizon + 1):
        market.begin(t)
        best = market.best_price()
        low, high = sorted(market.draw(price))
        losses.append((high - low if kind == "Gain" else 1) * (int(low <= best <= high) - int(low <= price <= high)))
    regret = bk.simulate(f"fixed:{price}", make, horizon, runs=1).regret
    assert regret == pytest.approx(sum(losses), abs=4 * np.std(losses) * math.sqrt(horizon))
    assert regret > 4 * np.std(losses) * math.sqrt(horizon)


def test_the_examples_against_closed_forms(example):
    assert bk.simulate("fixed:1/4", example("correlated")["Correlated"], 6).regret == pytest.approx(6 * (1 / 3 - 1 / 6))
    # Up to the kept price, TryThenKeep loses (2p^2 - 1)^2 / 2 at each of its nine prices.
    one_bit = example("one_bit")
    rows = bk.trace(one_bit["TryThenKeep"], one_bit["OneBit"], 9000, runs=1)
    assert rows["loss"][:1800].sum() == pytest.approx(100 * sum((2 * (k / 10) ** 2 - 1) ** 2 for k in range(1, 10)))
    assert rows["price"].iloc[-1] in (0.6, 0.7, 0.8)
