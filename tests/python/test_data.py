"""A user's values and cdfs."""

import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import brokerage as bk


def test_replay_of_a_column_is_that_of_its_file(command, checkout):
    path = checkout / "examples/synthetic-bids.csv"
    frame = pd.read_csv(path)
    for columns in [["max_bid"], ["days", "max_bid"]]:
        printed = command(f"replay {path} --broker fem --broker grid-hedge --seed 4 --shuffle-rows 2 --range 0,9999 "
                          + " ".join(f"--column {name}" for name in columns))
        result = bk.replay(frame[columns], ["fem", "grid-hedge"], range=(0, 9999), shuffle_rows=2, seed=4)
        read = printed.pop("read")
        assert {key: getattr(result, key) for key in printed} == printed
        assert result.read.keys() == read.keys()
        assert all(result.read[key] == read[key] for key in ["used", "skipped", "least", "greatest"])


@pytest.mark.parametrize("form", [
    list, tuple, iter, np.array, pd.Series, lambda x: np.array(x, dtype="float32"), lambda x: np.reshape(x, (2, 2)),
    lambda x: pd.Series(x, dtype="Float32"), lambda x: pd.Series(x, dtype="category", index=[9, 9, 1, 0]),
    lambda x: [Decimal(str(value)) for value in x], lambda x: [np.float32(value) for value in x] + [None]])
def test_a_midpoint_ties_as_decimals_do(form):
    result = bk.replay(form([170.01, 170.03, 170.02, 170.02]), "fem", range=(0, 200))
    assert (result.trades, result.next_price) == (1, 170.02)  # The first price is 100.


@pytest.mark.parametrize("values", [
    [1, None, 2, 3, math.nan, 4], pd.Series([1, pd.NA, 2, 3, pd.NA, 4], dtype="Int64"), [1, pd.NA, 2, 3, None, 4],
    np.ma.masked_equal([1, 9, 2, 3, 9, 4], 9), [(1, 2), (None, 9), (9, math.nan), (3, 4)]])
def test_missing_values_are_skipped_and_counted(values):
    result = bk.replay(values, "fem")
    assert (result.skipped, result.read["used"], result.rounds, result.range) == (2, 4, 2, [1, 4])
    assert bk.Market.from_values(values).skipped == 2


@pytest.mark.parametrize("values, message", [
    ([], "no values"), ([None, None], "no values"), ([1], "number of values"), ([1, "2"], "row 2 holds '2'"),
    ([1, math.inf], "row 2 holds an infinite"), ([1, 10 ** 400], "infinite"), ([True, False], "row 1 holds True"),
    (np.ones((2, 3)), "3 columns"), ("bids.csv", "read_csv"), (5, "must be a list"), (np.ones((2, 2, 2)), "2-d"),
    (pd.to_datetime(["2020-01-01"] * 2), "row 1 holds Timestamp"), ([1j, 2], "row 1")])
def test_what_are_no_values_is_refused(values, message):
    with pytest.raises(ValueError, match=message):
        bk.replay(values, "fem")


def test_a_market_of_values_is_that_of_their_file(command, checkout):
    path = checkout / "examples/synthetic-bids.csv"
    printed = command(f"simulate --broker fepsi --market file:{path} --column max_bid --horizon 300")
    for market in [bk.Market.from_values(pd.read_csv(path)["max_bid"]), bk.Market(f"file:{path}", column="max_bid")]:
        assert bk.simulate("fepsi", market, 300).regret == printed["regret"]
        assert market.range == (printed["read"]["least"], printed["read"]["greatest"])
    with pytest.raises(ValueError, match="the value 3 must lie in"):
        bk.Market.from_values([1, 3], range=(0, 2))


def test_a_files_notice_is_a_warning(tmp_path):
    (tmp_path / "bids.csv").write_text("bid\n1\nNA\n2\n")
    with pytest.warns(UserWarning, match="skipped"):
        bk.Market(f"file:{tmp_path}/bids.csv")


@pytest.mark.parametrize("cdf, spec", [
    (stats.beta(2, 5).cdf, "beta:2,5"), (stats.beta(0.5, 0.5), "beta:1/2,1/2"), (lambda x: math.pow(x, 2), "beta:2,1"),
    (lambda x: x / 2 + (0.5 if x >= 0.3 else 0), "0.5*uniform+0.5*atoms:0.3=1")])
def test_a_market_of_a_cdf_is_the_one_with_that_cdf(cdf, spec):
    market = bk.Market.from_cdf(cdf)
    assert 0 < market.error <= 1e-5
    assert market.best_price == pytest.approx(bk.Market(spec).best_price, abs=2e-5)
    for broker in ["fixed:0.3", "fem"]:
        assert bk.simulate(broker, market, 100).regret == pytest.approx(bk.simulate(broker, spec, 100).regret, abs=8e-3)


def test_what_is_no_cdf_is_refused():
    for cdf, message in [(stats.norm(0.5, 0.2), "must be 1"), (stats.beta(2, 2).pdf, r"in \[0, 1\]"), (3, "function"),
                         (lambda x: None, "is nan")]:
        with pytest.raises(ValueError, match=message):
            bk.Market.from_cdf(cdf)
    with pytest.raises(ZeroDivisionError):
        bk.Market.from_cdf(lambda x: 1 / 0)
