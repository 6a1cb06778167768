"""Two columns as a market, marks of missing values, features with units or several spellings, and late means."""

import csv
import random
import shutil
from pathlib import Path

import pytest

DRAW = random.Random(31)
ORDERS = [(DRAW.randrange(40, 120), DRAW.randrange(10, 70)) for _ in range(200)]
ROLES = "--seller ask --buyer bid"


@pytest.fixture(autouse=True)
def files(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in (root / "tests/e2e/files").glob("*.csv"):
        shutil.copy(file, tmp_path)
    write("orders.csv", [("ask", "bid"), *ORDERS])
    for name, side in zip(["asks.csv", "bids.csv"], zip(*ORDERS)):
        write(name, zip(side))


def write(name, rows):
    with open(name, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def test_each_role_has_the_law_of_its_column(brokerage):
    def reward(price):
        return sum(ask <= price for ask, _ in ORDERS) * sum(price <= bid for _, bid in ORDERS) / len(ORDERS) ** 2

    best = max(range(120), key=reward)
    market = brokerage.json(f"market file:orders.csv {ROLES} --at 50")
    assert [market["best_value"], market["best_reward"], market["reward"]] == pytest.approx(
        [best, reward(best), reward(50)])
    piped = brokerage.run(f"market file:- {ROLES}", input=Path("orders.csv").read_text())
    assert f"best value   {best} " in piped.stdout and piped.stderr == ""


@pytest.mark.parametrize("keys, flags", [('seller = "ask"\nbuyer = 2', "--column bid"), ("", ROLES),
                                         ('buyer = "bid"', "--seller ask --buyer ask")])
def test_simulate_and_sweep_play_the_two_columns_as_two_files(brokerage, keys, flags):
    common = "simulate --broker cross --horizon 50 --runs 5 --market".split()
    regret = brokerage.json([*common, "roles(file:asks.csv; file:bids.csv)"])["regret"]
    assert brokerage.json([*common, "file:orders.csv", *ROLES.split()])["regret"] == regret > 0
    Path("s.toml").write_text('[[experiment]]\nname = "a"\nbrokers = ["cross"]\nmarkets = ["file:orders.csv"]\n'
                              f"horizons = [50]\nruns = 5\n{keys}\n")
    brokerage.json(f"sweep s.toml --out out {flags}")
    [cell] = csv.DictReader(Path("out/a.csv").read_text().splitlines())
    assert float(cell["regret"]) == pytest.approx(regret)


@pytest.mark.parametrize("line, pooled, correlated", [
    ("file:orders.csv --column ask --column bid", True, False),
    ("roles(file:orders.csv;file:orders.csv) --column ask --column bid", True, False),
    ("file:correlated-pairs.csv --column ask --column bid", True, True),
    (f"file:correlated-pairs.csv {ROLES}", False, True),
    ("file:correlated-pairs.csv --column ask", False, False)])
def test_a_market_says_what_it_loses_of_two_columns(brokerage, line, pooled, correlated):
    done = brokerage.run(f"market {line}")
    assert (done.returncode, done.stderr.count("pooled"), done.stderr.count("correlation")) == (0, pooled, correlated)


@pytest.mark.parametrize("line, cause", [
    ("market file:orders.csv --buyer bid", "go together"),
    (f"market file:orders.csv {ROLES} --column ask", "leave out --column"),
    (f"market uniform {ROLES}", "only with a market file:PATH"),
    (f"market slide(file:orders.csv;by=0) {ROLES}", "only with a plain file:PATH"),
    ("market file:on-request.csv --column price", "'On request' is not a number up to 1e300; if it marks"),
    ("market file:orders.csv --column ask --missing 9,999", "write 9999 or 9.999")])
def test_refusals(brokerage, line, cause):
    assert cause in brokerage.refusal(line)


@pytest.mark.parametrize("cells, flags, values", [
    ("0 1 0.00 2 $0 -0 0e0", "--missing 0", [1, 2]),
    ("0,00 1,5 0 2", "--missing 0", [1.5, 2]),
    ("1 -999 2 -999.0", "--missing -999 --range 0,5", [1, 2]),
    ("9,999 1,000 9999 2,000", "--missing 9999 --decimal point", [1000, 2000]),
    ("POA poa POA 1 tbd 2", "--missing poa --missing TBD", [1, 2]),
    ("e\u0301puise\u0301 1 ÉPUISÉ 2", "--missing épuisé", [1, 2])])
def test_a_mark_matches_by_value_or_in_any_case(read, cells, flags, values):
    played, said = read("item;bid\n" + "".join(f"x;{cell}\n" for cell in ["", *cells.split()]), flags)
    assert played == values and f"skipped {len(cells.split()) - 1} empty or marked cells" in said


@pytest.mark.parametrize("content, flags, cause", [
    ("bid\n1\nNA\n2\n", "--missing 0", "line 3, column 1 ('bid'): 'NA' is not a number"),
    ("x;bid\na;1,000\nb;2\n", "--missing 1", "line 2: it is ambiguous whether '1,000'")])
def test_no_other_cell_is_skipped(read, content, flags, cause):
    played, said = read(content, flags)
    assert played is None and cause in said


@pytest.mark.parametrize("file, flags, used, skipped", [
    ("zero-means-no-order.csv", [*ROLES.split(), "--missing", "0"], 40, 10),
    ("on-request.csv", ["--missing", "On request"], 4, 2),
    ("none-kind.csv", ["--feature", "porch", "--missing", "NA"], 6, 0),
    ("none-kind.csv", ["--feature", "porch", "--missing", ""], 6, 0),
    ("none-kind.csv", ["--feature", "porch", "--missing", "open"], 4, 2)])
def test_marks_replace_the_usual_ones(brokerage, file, flags, used, skipped):
    read = brokerage.json(["replay", file, "--broker", "regress", *flags])["read"]
    assert (read["used"], read["skipped"]) == (used, skipped)


def test_a_sweep_takes_marks(brokerage):
    Path("s.toml").write_text('[[experiment]]\nname = "a"\nbrokers = ["fem"]\nmarkets = ["file:on-request.csv"]\n'
                              'horizons = [5]\nmissing = ["On request", 900]\n')
    [read] = brokerage.json("sweep s.toml --out out")["read"]
    assert (read["used"], read["least"]) == (3, 950)


@pytest.mark.parametrize("form, unit", [("{} W", "W"), ("{}m²", "m²"), ("{:,}.0 sq ft", "sq ft"), ("{}\u00a0m2", "m2")])
def test_a_feature_with_a_unit_plays_as_its_numbers(brokerage, form, unit):
    line = "replay f.csv --column a --column b --feature size --broker regress"
    results = []
    for written in ["{}", form]:
        write("f.csv", [("size", "a", "b"), *((written.format(20 * a), a, b) for a, b in ORDERS)])
        results.append(brokerage.json(line))
    assert results[0] == results[1] and f"in the unit '{unit}'" in brokerage.run(line).stderr


@pytest.mark.parametrize("line, features", [
    ("unit-feature.csv --feature motor", ["motor"]),
    ("two-spellings.csv --column a --column b --feature item", ["item=café", "item=tea"])])
def test_the_features_of_a_file(brokerage, line, features):
    assert brokerage.json(f"replay {line} --broker regress")["features"] == features


def test_a_column_is_found_in_any_spelling(read):
    assert read("cafe\u0301,ЦЕНА,x\n1,2,3\n", "--column café --column цена")[0] == [1, 2]


@pytest.mark.parametrize("kinds, status, cause, names", [
    (["128 GB", "256 GB", "1 TB"] * 4, 0, "line 4, column 1 ('x'): '1 TB' is not a number in the unit 'GB'", False),
    ([f"{i} kmpl" for i in range(30)] + ["26 km/kg"], 2, "line 32, column 1 ('x'): '26 km/kg' is not", False),
    ([f"town {i % 201}" for i in range(804)], 2, "201 different values in 804 rows", False),
    ([f"town {i % 25}" for i in range(40)], 2, "25 different values in 40 rows", False),
    ([f"2001-01-{i:02}" for i in range(1, 31)], 2, "30 different values", False),
    ([f"name {i}" for i in range(30)], 2, "30 different values", True)])
def test_the_cause_of_many_kinds_is_named(brokerage, kinds, status, cause, names):
    write("f.csv", [("x", "a", "b"), *((kind, 1, 2) for kind in kinds)])
    done = brokerage.run("replay f.csv --column a --column b --feature x --broker regress")
    assert (done.returncode, cause in done.stderr, "names or ids" in done.stderr) == (status, True, names)


def test_a_mean_by_chance_is_no_summary(brokerage):
    assert brokerage.run("replay chance-mean.csv --column a --column b --broker fem").stderr == ""


@pytest.mark.parametrize("flags", ["--column a", "--column a --column b"])
@pytest.mark.parametrize("digits, rows_after", [(0, 0), (1, 0), (1, 3)])
def test_a_row_of_means_is_doubted(read, flags, digits, rows_after):
    rows = [(10, 95), (80, 20), (35, 61), (97, 5), (3, 70), (60, 33), (22, 47)]
    means = tuple(round(sum(column) / len(rows), digits) for column in zip(*rows))
    content = "a,b\n" + "".join(f"{a},{b}\n" for a, b in [*rows, means, *rows[:rows_after]])
    assert "line 9 is the mean" in read(content, flags)[1]
