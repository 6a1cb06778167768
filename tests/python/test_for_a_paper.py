"""Summaries, names and titles, and figures of narrow markets."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import brokerage as bk

ETA = bk.TeX(r"$\eta_1$")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_a_summary_by_hand():
    frame = pd.DataFrame({"broker": list("aaaabbbb"), "market": list("wxyz" * 2), "horizon": 9, "bound": np.nan,
                          "regret": [10, 10, 10, 0, 80, 1, 10, 9.9], "stderr": [3, 0, 3, 3, 4, 4, 4, 4]})
    [row] = bk.summary(frame).to_dict("records")
    assert row == dict(broker="b", ratio=pytest.approx(0.8 ** (1 / 3)), ratios=3, wins=1, losses=1, ties=2)
    assert bk.summary(frame, against="b")["ratio"][0] == pytest.approx(1 / row["ratio"])
    with pytest.raises(ValueError, match="the brokers are 'a', 'b'"):
        bk.summary(frame, against="c")


def test_only_a_marked_name_is_tex():
    brokers = {ETA: "fem", "$x$": "mean"}
    frame = bk.compare(brokers, {bk.TeX("$U$"): "uniform"}, [10, 100], runs=2)
    assert r"& $\eta_1$ & \$x\$ \\" in bk.table(frame) and "\n$U$ & " in bk.table(frame)
    for subject in [frame, bk.trace(brokers, "uniform", 9), bk.replay([0.1, 0.5, 0.2, 0.9], brokers)]:
        assert [text.get_text() for text in bk.plot(subject).axes[0].get_legend().get_texts()][:2] == [ETA, r"\$x\$"]


def test_a_trace_of_several_brokers_on_a_named_market():
    rows = bk.trace({"one": "fem", "two": "mbs"}, {"flat": "uniform"}, 20)
    assert rows[rows["broker"] == "two"]["loss"].tolist() == bk.trace("mbs", "uniform", 20)["loss"].tolist()
    assert bk.plot(rows).axes[0].get_title() == "flat"


def test_titles():
    for subject in [bk.Market("uniform"), bk.trace("fem", "uniform", 9), bk.compare("fem", "uniform", [9, 99], runs=2)]:
        assert bk.plot(subject, title="Mine").axes[0].get_title() == "Mine"
    figure = bk.plot(bk.compare("fem", ["uniform", "beta:2,1"], [9, 99], runs=2), title="Both")
    figure.draw_without_rendering()
    [heading] = figure.texts
    assert heading.get_window_extent().y0 >= figure.axes[0].get_legend().get_window_extent().y1


def test_a_narrow_market_fills_its_axes():
    market = bk.Market("uniform:0.7,0.701")
    for low, high in [bk.plot(market).axes[1].get_xlim(), bk.plot(bk.trace("mbs", market, 99)).axes[0].get_ylim()]:
        assert 0.69 < low < 0.7 < 0.701 < high < 0.71


def test_the_family_fits_a_column():
    frame = bk.compare(["mbs", "bracket", "backtrack", "track", "auto-bits"], bk.family(), 10, runs=2)
    assert bk.plot(frame, width=3.25).get_figheight() < 7.6


def test_the_wide_search_finds_the_end_of_the_range():
    """Against the price 1/2, an interval of width 2/3 at an end has F = 3/4 there, and loses 1/8 a round."""
    narrow, wide = (bk.worst_market("fixed:1/2", 100, 1.5, runs=2, search_runs=2, wide=wide) for wide in (False, True))
    assert narrow.regret < 12 and wide.regret >= 12.5 - 1e-9


def test_a_bound_above_the_horizon_says_nothing():
    result = bk.simulate("mbs", "uniform", 10)
    assert result.bound > 10 and "above T, so it says nothing (the paper's" in repr(result)
