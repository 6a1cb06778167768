"""Two columns as a market, marks of missing values, and features with units or several spellings."""

import pickle
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import brokerage as bk
from brokerage.feature_columns import column_of

DRAW = np.random.default_rng(31)
ORDERS = pd.DataFrame({"bid": DRAW.integers(10, 70, 200), "ask": DRAW.integers(40, 120, 200)})


def test_each_role_has_the_law_of_its_column(tmp_path):
    rewards = [(ORDERS.ask <= price).mean() * (price <= ORDERS.bid).mean() for price in range(120)]
    orders = pd.concat([ORDERS, pd.DataFrame({"bid": [0, 5], "ask": [7, -1]})])
    orders.to_csv(tmp_path / "f.csv", index=False)
    options = {"seller": "ask", "buyer": "bid", "missing": [0, -1]}
    with pytest.warns(UserWarning, match="skipped 2"):
        of_file = bk.Market(f"file:{tmp_path}/f.csv", **options)
    for market in [of_file, pickle.loads(pickle.dumps(of_file)), bk.Market.from_values(orders, **options)]:
        assert (market.best_value, market.best_reward) == pytest.approx((np.argmax(rewards), max(rewards)))


@pytest.mark.parametrize("asks, roles, causes", [
    (ORDERS.ask, False, ["with seller= and buyer="]), (ORDERS.ask, True, []),
    (ORDERS.bid + 1, True, ["rank correlation 1.00"]), (100 - ORDERS.bid, False, ["pooled", "rank correlation -1.00"]),
    (ORDERS.ask + 100, True, ["swapped"])])
def test_a_market_says_what_it_loses_of_two_columns(asks, roles, causes):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        bk.Market.from_values(ORDERS.assign(ask=asks), **({"seller": "ask", "buyer": "bid"} if roles else {}))
    assert len(caught) == len(causes) and all(cause in str(one.message) for cause, one in zip(causes, caught))


@pytest.mark.parametrize("values, missing", [
    ([0, 1.1, -0.0, None, 2], 0), ([1.1, "On Request", -999, np.nan, 2], {"on request", -999}),
    (np.float32([0.1, 1.1, 0.1, 0.1, 2]), 0.1), (pd.Categorical([9, 1.1, 9, 9, 2]), "9"),
    (pd.Series([9, 1.1, pd.NA, 9, 2], dtype="Float64"), np.array([9])),
    (pd.Series([0, 1.1, 0, 0, 2], dtype=pd.SparseDtype(float, 0)), 0)])
def test_marks_are_skipped_and_counted(values, missing):
    result, market = bk.replay(values, "fem", missing=missing), bk.Market.from_values(values, missing=missing)
    assert (result.skipped, result.range) == (market.skipped, list(market.range)) == (3, [1.1, 2])


@pytest.mark.parametrize("cells", [[1, "?", 2, -9], ["oak", "?", "ash", "-9"], ["1 W", "?", "2 W", None]])
@pytest.mark.filterwarnings("ignore:read the feature")
def test_marks_hold_for_features(cells):
    with pytest.warns(UserWarning, match="skipped 2 rows with a missing feature"):
        assert bk.replay(ORDERS[:4], "regress", features={"x": cells}, missing=["?", -9]).rounds == 2


def test_a_feature_with_a_unit_plays_as_its_numbers():
    with pytest.warns(UserWarning, match="in the unit 'CC'"):
        result = bk.replay(ORDERS, "regress", features={"engine": [f"{ask} CC" for ask in ORDERS.ask]})
    assert result == bk.replay(ORDERS, "regress", features={"engine": ORDERS.ask})


@pytest.mark.parametrize("cells, kinds", [
    (["café", "cafe\u0301"], ["café"]), (pd.Categorical(["café", "cafe\u0301"]), ["café"]),
    (pd.Categorical(["1 W", "2 W"]), ["1 W", "2 W"]), (["1", "2"], ["1", "2"])])
def test_kinds(cells, kinds):
    assert bk.replay(ORDERS[:2], "regress", features={"x": cells}).features == [f"x={kind}" for kind in kinds]


def test_the_labels_of_an_arrow_dictionary_are_kinds():
    """Debian has no pyarrow, so this column offers the few methods that the package calls."""
    chunks = SimpleNamespace(to_pandas=lambda: pd.Series([7, 30, 7], dtype="category"))
    column = SimpleNamespace(dtype=SimpleNamespace(pyarrow_dtype=None),
                             array=SimpleNamespace(__arrow_array__=lambda: chunks))
    feature = column_of("store", column)
    assert [feature.at(row) for row in range(3)] == ["7", "30", "7"]
