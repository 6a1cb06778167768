"""The figures of a trace, a replay and a market, against numbers worked out by hand."""

import numpy as np
import pytest
from test_plots import assert_fits, closed  # noqa: F401

import brokerage as bk


def ends(axes):
    return {float(f"{line.get_ydata()[-1]:.10g}") for line in axes.lines}


def marks(axes, marker, hollow=False):
    return sorted({(round(x, 9), round(y, 9)) for line in axes.lines for x, y in line.get_xydata()
                   if line.get_marker() == marker and (line.get_markerfacecolor() == "white") == hollow})


def test_a_trace_shows_the_prices_and_sums_the_losses():
    figure = bk.plot(bk.trace("fixed:0.1", "uniform", 30_000, runs=2)[::-1], width=3.25)
    assert_fits(figure, 3.25)
    assert [ends(axes) for axes in figure.axes] == [{0.1, 0.5}, {9600}]  # A round loses 2 (1/2 - 0.1)^2.


def test_with_features_the_best_price_is_subtracted():
    market = bk.Market.linear("uniform:0,0.1", base=0.2, slopes=[0.5], features=[[0], [1]] * 50)
    above, _ = bk.plot(bk.trace("fixed:0.3", market, 100, runs=1)).axes
    assert {round(y, 9) for line in above.lines for y in line.get_ydata()} == {0.1, -0.4, 0}


def test_a_replay_shows_the_datas_units_and_the_trades():
    figure = bk.plot(bk.replay([[100, 120], [150, 170], [155, 190]], ["fixed-at:110"]), width=3.25)
    assert_fits(figure, 3.25)
    assert [ends(axes) for axes in figure.axes] == [{110, 155, 190}, {1, 2}]


def test_an_atom_has_a_full_circle_and_its_limits_open_ones():
    figure = bk.plot(bk.Market("0.9*uniform+0.1*atoms:1/9=1"), width=3.25)
    assert_fits(figure, 3.25)
    above, below = figure.axes
    assert np.allclose(marks(above, "o"), [(1 / 9, 0.2)]) and np.allclose(marks(above, "o", True)[0], (1 / 9, 0.1))
    assert np.allclose(marks(below, "o"), [(1 / 9, 1 - 0.1 ** 2 - 0.8 ** 2)])
    assert np.allclose(marks(below, "o", True), [(1 / 9, 2 * 0.1 * 0.9), (1 / 9, 2 * 0.2 * 0.8)])


def test_a_market_of_values_keeps_its_units_and_roles_have_one_reward():
    market = bk.Market.roles(*(bk.Market.from_values(values, range=(0, 50)) for values in [[10, 20], [20, 40]]))
    above, below = bk.plot(market).axes
    assert marks(above, "o") == [(10, 0.5), (20, 0.5), (20, 1), (40, 1)]
    assert marks(below, "o") == [(10, 0.5), (20, 1), (40, 0.5)] and marks(below, "*") == [(20, 1)]


@pytest.mark.parametrize("depth", [20, 200])
def test_a_needle_has_its_peak_and_no_atom(depth):
    _, below = bk.plot(bk.Market(f"needle:{depth},{2 ** depth // 3}")).axes
    assert max(below.lines[0].get_ydata()) == 0.5 and not marks(below, "o")


def test_a_market_that_changes_shows_each_law_once():
    figure = bk.plot(bk.Market.switch(["uniform:0,0.4", "uniform:0.6,1", "uniform:0,0.4"], every=5), width=3.25)
    assert_fits(figure, 3.25)
    assert marks(figure.axes[1], "*") == [(0.2, 0.5), (0.8, 0.5)]
    assert len(figure.axes[0].get_legend().get_texts()) == 3
