"""Cautions and refusals name their true cause, and what is doubtful is marked or refused."""

import math
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cautions(brokerage):
    def by_label(file, flags=""):
        found = brokerage.json(["replay", file, "--broker", "fem", *flags.split()])["cautions"]
        return dict(caution.split(": ", 1) for caution in found)
    return by_label


def column_of(values):
    Path("values.csv").write_text("".join(f"{value}\n" for value in ["bid", *values]))
    return "values.csv"


@pytest.mark.parametrize("flags", ["--seller ask --buyer bid", "--column ask --column bid"])
def test_correlated_pairs_are_no_neighbours(cautions, flags):
    found = cautions(FILES / "correlated-pairs.csv", flags)
    assert "Correlated pairs" in found and "Dependent neighbours" not in found and "shuffle" not in str(found)


def test_a_drift_with_roles_names_a_broker_that_follows_it(cautions):
    found = cautions(FILES / "drifting-roles.csv", "--seller ask --buyer bid")
    assert "If the market drifts, use the broker " in found["Dependent neighbours"] and "Correlated pairs" not in found


@pytest.mark.parametrize("flags", ["--seller ask --buyer bid --tick 1", "--column ask", "--column ask --column bid"])
def test_zeros_may_mean_no_order(cautions, flags):
    caution = cautions(FILES / "zero-means-no-order.csv", flags)["Code for missing"]
    assert caution.startswith("33.3% of the values are 0") and "--missing 0" in caution


@pytest.mark.parametrize("heap, is_a_code", [(-1, True), (9999, True), (-999, True), (500, False), (5, False)])
def test_other_codes_for_a_missing_value(cautions, heap, is_a_code):
    assert ("Code for missing" in cautions(column_of([*range(10, 90), *[heap] * 20]))) == is_a_code


@pytest.mark.parametrize("ties, is_heavy", [(3, False), (8, False), (9, True)])  # 2.52 + 3.5 sqrt(2.52) is 8.08.
def test_ties_are_heavy_only_beyond_chance(cautions, ties, is_heavy):
    assert ("Heavy ties" in cautions(column_of([*range(1, 253 - ties), *[0.5] * ties]))) == is_heavy


@pytest.mark.parametrize("line", ["step a.db 1,250 1500", "step a.db 7 $1,250", "step a.db --seller 1 --buyer 1,250",
                                  "price a.db size=1,250"])
def test_a_comma_before_three_digits_is_ambiguous(brokerage, line):
    brokerage.json("start a.db --broker regress --roles --range 0,2000 --feature size=1,250")
    brokerage.json("price a.db size=2")
    assert "1,250' is ambiguous; a typed number has a decimal point, so write 1250 or 1.25" in brokerage.refusal(line)
    assert brokerage.json("status a.db")["rounds"] == 0


@pytest.mark.parametrize("line", ["--tick 1,250", "--horizon 1,250", "--seed 1,250"])
def test_a_setting_with_such_a_comma_is_refused(brokerage, line):
    assert "'1,250'" in brokerage.refusal(f"start a.db --broker fem --range 0,2000 {line}")


@pytest.mark.parametrize("typed, value", [("1,250.5", 1250.5), ("1.250", 1.25), ("1,250,000", 1250000)])
def test_a_number_with_one_meaning_is_taken(brokerage, typed, value):
    brokerage.json("start a.db --broker fem --range 1,2000000")
    assert brokerage.json(["step", "a.db", typed, typed])["price"] == value


@pytest.mark.parametrize("broker, low, high", [("regress", "10 12", "290 288"), ("filter", "yes yes", "no no")])
def test_a_price_that_is_clipped_to_the_range_is_a_probe(brokerage, broker, low, high):
    for file, feedback, end in [("low.db", low, 0), ("high.db", high, 300)]:
        brokerage.json(f"start {file} --broker {broker} --range 0,300 --feature a=0,1 --feature b=0,1")
        prices = []
        for features in ["a=1 b=0", "a=0 b=1", "a=1 b=1", "a=1 b=1"]:
            prices.append(brokerage.json(f"price {file} {features}"))
            brokerage.json(f"step {file} {feedback}")
        assert {(one["price"] == end, one["probe"]) for one in prices} == {(True, True), (False, False)}


@pytest.mark.parametrize("a, b", [(0.01, 0.01), (2, 0.01)])
def test_the_mass_that_rounds_to_1(brokerage, a, b):
    """Beta(a, b) has about x^b / (b B(a, b)) within x of 1."""
    mass = 2.0 ** (-54 * b) * math.gamma(a + b) / (b * math.gamma(a) * math.gamma(b))
    refusal = brokerage.refusal(f"simulate --broker mean --market beta:{a},{b} --horizon 9")
    assert f"a mass of {mass:.2g} rounds" in refusal


@pytest.mark.parametrize("tick, cause", [("1e400", "too large"), ("1e-400", "too fine; it must be above"),
                                         ("1e-20", "too fine for the range"), (f"0.1{'0' * 200}1", "too many digits")])
def test_an_extreme_tick(brokerage, tick, cause):
    assert cause in brokerage.refusal(f"start a.db --broker fem --tick {tick}")


def test_two_dashes_end_the_options(brokerage):
    assert brokerage.run("start --broker fem --range=-9,9 -- -a.db").stdout == "round 1: price 0\n"
    assert brokerage.run("step -- -a.db -5 -3").stdout.endswith("round 2: price -4\n")
    assert brokerage.run("status ./-a.db --").returncode == 0
    assert "unexpected 'b'" in brokerage.refusal("undo -- -a.db b")
