"""Market.cdf, reward and sample."""

from fractions import Fraction

import numpy as np
import pytest

import brokerage as bk

ROLES = "roles(uniform:0,1/2; 0.5*atoms:1/4=1+0.5*uniform)"


def test_a_number_gives_a_number_and_an_array_its_shape():
    market, prices = bk.Market("beta:2,1"), np.linspace(0, 1, 240).reshape(4, 60).T
    assert market.cdf(prices) == pytest.approx(prices ** 2, abs=1e-13)
    assert market.reward(prices) == pytest.approx(2 * prices ** 2 * (1 - prices ** 2), abs=1e-13)
    assert type(market.cdf(1)) is float and market.cdf([]).shape == (0,) and market.cdf([[1]]).tolist() == [[1]]
    assert bk.Market("uniform").reward(1e-30) == 2e-30


@pytest.mark.parametrize("atom", [0.7, np.float32(0.7), Fraction(7, 10), [Fraction(7, 10)]])
def test_a_price_on_an_atom(atom):
    market = bk.Market("0.5*uniform+0.5*atoms:0.7=1")
    assert [market.cdf(atom), market.reward(atom)] == pytest.approx([0.85, 1 - 0.35 ** 2 - 0.15 ** 2])
    assert market.reward(np.nextafter(0.7, [0, 1])) == pytest.approx([2 * 0.35 * 0.65, 2 * 0.85 * 0.15])


def test_a_market_of_values_counts_its_pairs():
    values = np.random.default_rng(1).integers(17_000, 17_030, 40) / 100
    market, prices = bk.Market.from_values(values), np.linspace(values.min(), values.max(), 8)
    prices = np.concatenate([values, prices.round(3)])
    shares = (prices - values.min()) / (values.max() - values.min())
    low, high = np.minimum.outer(values, values), np.maximum.outer(values, values)
    assert market.cdf(shares) == pytest.approx([(values <= p).mean() for p in prices])
    assert market.reward(shares) == pytest.approx([((low <= p) & (p <= high)).mean() for p in prices])
    assert market.reward(market.best_price) == market.best_reward


def test_roles():
    market = bk.Market(ROLES)
    assert market.reward([0.2, 0.25, 0.3]) == pytest.approx([0.4 * 0.9, 0.5 * 0.875, 0.6 * 0.35])
    sellers, buyers = market.sample(10_000).T
    assert sellers.max() < 0.5 and (buyers == 0.25).mean() == pytest.approx(0.5, abs=0.02)  # 4 standard errors.


@pytest.mark.parametrize("spec", ["beta:2,5", "four-atoms:1/8", ROLES])
def test_a_sample_is_what_the_first_run_sees(spec):
    seen = []

    class Looks(bk.FullFeedbackBroker):
        def post(self):
            return 0.5

        def observe(self, *pair):
            seen.extend(pair)

    bk.simulate(Looks, spec, 7, runs=1, seed=3)
    sample = bk.Market(spec).sample(7, seed=3)
    assert sample.shape == ((7, 2) if spec == ROLES else (7,)) and sample.ravel().tolist() == seen[:sample.size]
    assert not np.array_equal(sample, bk.Market(spec).sample(7)) and len(bk.Market(spec).sample(0)) == 0


@pytest.mark.parametrize("price", [np.nan, -1e-300, [0.5, 1.5], np.inf, 10 ** 400, "0.5", None, True, 1j,
                                   np.ma.array([0.5], mask=True)], ids=lambda price: repr(price)[:12])
def test_what_is_no_price_is_refused(price):
    for function in [bk.Market("uniform").cdf, bk.Market(ROLES).reward]:
        with pytest.raises(ValueError, match=r"must be a number in \[0, 1\]"):
            function(price)


def test_other_refusals():
    slide = bk.Market("slide(uniform:0,1/2; by=0.3)")
    for function in [slide.cdf, slide.reward, slide.sample, bk.Market(ROLES).cdf]:
        with pytest.raises(ValueError, match="see its `laws`"):
            function(1)
    with pytest.raises(ValueError, match="0 stands for 10 and 1 for 30"):
        bk.Market.from_values([10, 30]).cdf(20)
    for n in [-1, 1.5, 1e12]:
        with pytest.raises(ValueError, match="^n is"):
            bk.Market("uniform").sample(n)
