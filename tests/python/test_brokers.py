"""Brokers that are written in Python."""

import math
import traceback
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import brokerage as bk


class Mean(bk.FullFeedbackBroker):
    """As the built-in one, its sum is rounded once and its price stays among the values, so a tie is a tie."""

    def __init__(self):
        self.seen = []

    def post(self):
        if not self.seen:
            return 0.5
        return min(max(math.fsum(self.seen) / len(self.seen), min(self.seen)), max(self.seen))

    def observe(self, first, second):
        self.seen += [first, second]


class Fixed(bk.TwoBitBroker):
    def __init__(self, price=0.5):
        self.price = price

    def post(self):
        return self.price

    def observe(self, first, second):
        assert type(first) is type(second) is bool


class Bisect(bk.TwoBitBroker):
    def __init__(self):
        self.price, self.step = Fraction(1, 2), Fraction(1, 4)

    def post(self):
        return self.price

    def observe(self, first, second):
        self.price += (1 - first - second) * self.step
        self.step /= 2


def test_the_numbers_are_those_of_the_same_broker_in_cpp():
    for market in ["beta:2,5", "four-atoms:1/8"]:
        ours, theirs = (bk.simulate(broker, market, 500, runs=20, seed=3) for broker in [Mean, "mean"])
        assert (ours.regret, ours.stderr) == pytest.approx((theirs.regret, theirs.stderr), rel=1e-12)
    values = np.random.default_rng(1).lognormal(size=400).round(2)
    assert bk.replay(values, Mean).trades == bk.replay(values, "mean").trades


@pytest.mark.parametrize("price, regret", [
    (Fraction(1, 3), 0), (Fraction(1, 3) + Fraction(1, 10 ** 40), 8), (1 / 3, 0), (np.float64(1 / 3), 0), (0, 8),
    (1, 8), (np.int64(1), 8), (np.float32(0.5), 8)])
def test_a_fraction_is_exact_and_a_float_stands_for_the_valuation(price, regret):
    assert bk.simulate(partial(Fixed, price), "atoms:1/3=1", 8).regret == regret


def test_fractions_reach_needles_that_floats_do_not():
    needle = bk.needle_against(Bisect, 200)
    assert (needle.depth, needle.misses, needle.regret) == (200, 200, 100)
    assert bk.simulate(Bisect, needle.market, 200, runs=2).regret == 100
    assert bk.needle_against(Fixed, 200).depth == 52
    with pytest.raises(ValueError, match="computes in doubles"):
        bk.simulate(Fixed, needle.market, 200)


def test_a_constructor_gets_the_horizon_and_a_generator_fixed_by_seed_and_run():
    def draws(seed, runs):
        seen = []

        def make(rng, horizon):
            seen.append((horizon, rng.random()))
            return Fixed()
        bk.simulate(make, "uniform", 7, runs=runs, seed=seed)
        return seen[-runs:]
    assert {horizon for horizon, _ in draws(1, 3)} == {7}
    assert draws(1, 5)[:3] == draws(1, 3)
    assert len(set(draws(1, 3) + draws(2, 3))) == 6


def test_brokers_of_one_name_are_told_apart():
    frame = bk.compare([lambda: Fixed(0.5), "fem", lambda: Fixed(0.25), partial(Fixed, price=1)], "uniform", 8)
    assert list(frame["broker"]) == ["Fixed", "fem", "Fixed (2)", "Fixed(price=1)"]
    assert list(frame["regret"][[0, 2, 3]]) == [0, 1, 4]


@pytest.mark.parametrize("price", [
    None, "0.5", [0.5], 2, -1, True, 10 ** 5000, 1.5, float("nan"), float("inf"), Fraction(3, 2), Fraction(-1, 2), 0.5j,
    Decimal("1e-999999999"), np.array([0.1, 0.2])], ids=lambda price: type(price).__name__)
def test_what_is_no_price_is_refused_with_its_round(price):
    class Late(Fixed):
        def observe(self, first, second):
            self.price = price
    for call in [lambda: bk.simulate(Late, "uniform", 9), lambda: bk.needle_against(Late, 9),
                 lambda: bk.replay([1, 2, 3, 4], Late)]:
        with pytest.raises(ValueError, match=r"broker 'Late' posted .* in round 2; a price must be a number in \[0, 1"):
            call()


@pytest.mark.parametrize("kind", [KeyError, StopIteration, SystemExit, KeyboardInterrupt, MemoryError])
@pytest.mark.parametrize("method", ["__init__", "post", "observe"])
def test_an_exception_arrives_with_its_own_traceback(kind, method):
    calls, raised = [], kind("mine")

    def faulty(self, *arguments):
        calls.append(self)
        if len(calls) == 3:
            raise raised
        return getattr(Fixed, method)(self, *arguments)
    with pytest.raises(kind) as error:
        bk.compare([type("Faulty", (Fixed,), {method: faulty}), "fem"], "uniform", 9)
    assert error.value is raised
    assert traceback.extract_tb(error.tb)[-1].name == "faulty"


def test_a_broker_may_call_the_package_and_endless_recursion_is_an_error():
    class Nested(Fixed):
        def post(self):
            return bk.simulate("fixed:0", "uniform", 1).regret + bk.simulate(Fixed, "uniform", 1, runs=1).regret

    class Endless(Fixed):
        def observe(self, first, second):
            bk.simulate(Endless, "uniform", 1)
    assert bk.simulate(Nested, "uniform", 3, runs=2).regret == 0
    with pytest.raises(RecursionError):
        bk.simulate(Endless, "uniform", 1)


class Unfinished(bk.TwoBitBroker):
    def post(self):
        return 0.5


@pytest.mark.parametrize("broker, message", [
    (Fixed(), "not an instance"), (partial(lambda one: one, Fixed()), "the same broker twice"), (dict, "made {}"),
    (Unfinished, "must define observe"), (lambda step: Fixed(), "functools.partial"),
    (iter([Fixed(), Mean()]).__next__, "must always make")])
def test_what_is_no_broker_is_refused(broker, message):
    with pytest.raises(ValueError, match=message):
        bk.simulate(broker, "uniform", 9)
