"""A user's values and cdfs."""

import array
import math
import re
import warnings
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
        printed["cautions"] = [re.sub(r"--(tick) |--(seller|buyer)", r"\1\2=", caution)
                               for caution in printed["cautions"]]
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


def rows(x):
    return np.float32(x).reshape(2, 2)


@pytest.mark.parametrize("form", [
    lambda x: list(rows(x)), lambda x: iter(rows(x)), lambda x: [tuple(row) for row in rows(x)],
    lambda x: [*rows(x), (None, 1)], lambda x: [row for _, row in pd.DataFrame(rows(x)).iterrows()],
    lambda x: list(np.ma.masked_equal(np.float32([*x, 1, 2]).reshape(3, 2), 1)),
    lambda x: list(np.float32(x).view("f4,f4")), lambda x: [np.array(value) for value in np.float32(x)],
    lambda x: array.array("f", x), lambda x: {"bid": [*np.float32(x), None]},
    lambda x: pd.Series([*np.float32(x), None], dtype=object),
    lambda x: pd.Series([*x, None], dtype="float32").astype("category"), lambda x: pd.Categorical(np.float32(x)),
    lambda x: pd.Series([*x, None], dtype="Float32").astype("category"),
    lambda x: pd.DataFrame(rows(x)).astype("category"), lambda x: pd.arrays.SparseArray(np.float32([*x, np.nan]))])
def test_a_float32_stands_for_its_decimal_in_any_container(form):
    result = bk.replay(form([170.01, 170.03, 170.02, 170.02]), "fem", range=(0, 200))
    assert (result.trades, result.next_price, result.read["least"]) == (1, 170.02, 170.01)


def test_other_widths_keep_their_decimals():
    assert bk.replay(list(np.float16([[0.1, 0.3]])), "fem").read["least"] == 0.1
    ticks = [100 + 1 / 256, 101]  # Doubles that a float32 would hold, and print as 100.00391.
    assert bk.replay(pd.Categorical(ticks), "fem").read["least"] == 100.00390625


# Debian has neither polars nor pyarrow. These offer the few methods of theirs that the package calls.
class PolarsSeries(list):
    null_count, name = None, "bid"

    def to_numpy(self):
        return np.float32(self)


class PolarsFrame(list):
    def get_columns(self):
        return [PolarsSeries(self)]


class ArrowTable(list):
    schema = None

    def to_pandas(self):
        return pd.DataFrame({"bid": np.float32(self)})


@pytest.mark.parametrize("form", [PolarsSeries, PolarsFrame, ArrowTable])
def test_other_libraries_frames_are_read_as_those_of_pandas(form):
    bids = [170.01, 170.03, math.nan, 170.02, 170.02]
    assert bk.replay(form(bids), "fem") == bk.replay(pd.DataFrame({"bid": bids}), "fem")


@pytest.mark.parametrize("values", [
    [1, None, 2, 3, math.nan, 4], pd.Series([1, pd.NA, 2, 3, pd.NA, 4], dtype="Int64"), [1, pd.NA, 2, 3, None, 4],
    np.ma.masked_equal([1, 9, 2, 3, 9, 4], 9), [(1, 2), (None, 9), (9, math.nan), (3, 4)]])
@pytest.mark.filterwarnings("ignore:the two columns were pooled")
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


@pytest.mark.parametrize("law, tolerance", [(stats.beta(0.01, 1), 1e-5), (stats.beta(0.2, 1), 1e-5),
                                            (stats.beta(0.05, 2), 0.1)])
def test_a_missed_tolerance_is_a_warning(law, tolerance):
    with pytest.warns(UserWarning, match=f"misses the tolerance {tolerance:g}") as caught:
        market = bk.Market.from_cdf(law, tolerance=tolerance)
    assert market.error > tolerance and f"{market.error:.3g}" in str(caught[0].message)
    assert caught[0].filename == __file__


def test_a_kept_tolerance_is_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert bk.Market.from_cdf(stats.beta(0.2, 1), tolerance=1e-2).error <= 1e-2


def test_what_is_no_cdf_is_refused():
    for cdf, message in [(stats.norm(0.5, 0.2), "must be 1"), (stats.beta(2, 2).pdf, r"in \[0, 1\]"), (3, "function"),
                         (lambda x: None, "is nan")]:
        with pytest.raises(ValueError, match=message):
            bk.Market.from_cdf(cdf)
    with pytest.raises(ZeroDivisionError):
        bk.Market.from_cdf(lambda x: 1 / 0)
