"""replay --feature."""

import csv
import random
from pathlib import Path

import pytest

DRAW = random.Random(25)
ITEMS = [(item, round(centre + DRAW.gauss(0, 10), 2))
         for item, centre in DRAW.choices([("lamp", 60), ("=sofa, red", 400), ("desk", 200)], k=901)]
FLATS = [(size, 2 * size + DRAW.randrange(20), 2 * size + DRAW.randrange(20))
         for size in DRAW.sample(range(20, 500), 200)]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rows in [("items.csv", [("item", "bid"), *ITEMS]), ("flats.csv", [("size", "a", "b"), *FLATS])]:
        with open(name, "w", newline="") as file:
            csv.writer(file).writerows(rows)


def traced():
    with open("t.csv") as file:
        return list(csv.DictReader(file))


def paired(rows):
    waiting = {}
    for item, bid in rows:
        if item in waiting:
            yield item, waiting.pop(item), bid
        else:
            waiting[item] = bid


@pytest.mark.parametrize("flag, rows", [("", ITEMS), ("--reverse", ITEMS[::-1])])
def test_a_row_is_paired_with_the_next_of_its_kind(brokerage, flag, rows):
    result = brokerage.json(f"replay items.csv --feature item --broker filter --trace t.csv {flag}")
    rounds = list(paired(rows))
    assert [(row["item"].lstrip("'"), float(row["first"]), float(row["second"])) for row in traced()] == rounds
    assert {row["item"] for row in traced()} == {"lamp", "'=sofa, red", "desk"}
    assert (result["read"]["used"], result["read"]["skipped"]) == (2 * len(rounds), 901 - 2 * len(rounds))
    assert result["features"] == ["item==sofa, red", "item=desk", "item=lamp"]
    assert result["next_features"] == {"item": rounds[-1][0]}


@pytest.mark.parametrize("broker", ["filter", "regress"])
@pytest.mark.parametrize("flags", ["", "--shuffle-rows 1", "--shuffle 2 --tick 0.01"])
def test_features_beat_every_fixed_price(brokerage, broker, flags):
    result = brokerage.json(f"replay items.csv --feature item --broker {broker} {flags}")
    assert result["trades"] > 2 * result["best_trades"] and result["cautions"] == []
    centre = {"lamp": 60, "=sofa, red": 400, "desk": 200}[result["next_features"]["item"]]
    assert abs(result["next_price"] - centre) < 5


@pytest.mark.parametrize("columns", ["--column a --column b", "--seller a --buyer b"])
@pytest.mark.parametrize("flags", ["", "--reverse", "--shuffle-rows 7"])
def test_features_travel_with_their_rows(brokerage, columns, flags):
    line = f"replay flats.csv {columns} --broker regress --trace t.csv --tick 5 {flags}"
    brokerage.json(line)
    order = [(row["first"], row["second"]) for row in traced()]
    brokerage.json(f"{line} --feature size")
    assert [(row["first"], row["second"]) for row in traced()] == order
    assert sorted(tuple(int(row[key]) for key in ["size", "first", "second"]) for row in traced()) == sorted(FLATS)
    assert all(float(row["price"]) % 5 == 0 for row in traced())


def test_the_summary_counts_the_skipped_rows_and_names_the_features_of_the_next_price(brokerage):
    Path("f.csv").write_text("price;v;kind\n1,5;10;a\nNA;99;a\n1,50;20;a\n2;;a\n2;5;b\n3;7\n")
    done = brokerage.run("replay f.csv --column v --feature PRICE --feature 3 --broker regress --trace t.csv")
    assert "2 values from 10 to 20, and skipped 4 rows" in done.stdout
    assert "the features of the last round: price=1.5, kind=a." in done.stdout and "not proved" in done.stdout
    assert "2 rows with a missing feature" in done.stderr and "1 row that found no partner" in done.stderr
    assert list(traced()[0].items())[-2:] == [("feature price", "1.5"), ("kind", "a")]


def test_two_spellings_get_a_notice(brokerage):
    Path("f.csv").write_text("kind,v\noak,1\nOak.,2\noak,3\nOak.,4\n")
    assert "has both 'oak' and 'Oak.'" in brokerage.run("replay f.csv --feature kind --broker regress").stderr
    assert "has both" not in brokerage.run("replay items.csv --feature item --broker regress").stderr


def table(header, row, count):
    return "\n".join([header, *map(row, range(count))])


@pytest.mark.parametrize("content, flags, cause", [
    (table("who,v", lambda i: f"name {i},5", 40), "--feature who", "'who' has 40 different values in 40 rows"),
    (table("who,v", lambda i: f"n{i % 201},5", 2010), "--feature who", "'who' has 201 different values"),
    (table("lotId,v,w", lambda i: f"{i},5,6", 40), "--column w --feature lotId", "40 different values"),
    (table("a,b,v", lambda i: f"a{i % 150},b{i % 75},5", 600), "--feature a --feature b", "225 features"),
    (table("x,v", lambda i: f"{i},5", 40), "--feature x", "no two of the 40 rows have the same features"),
    ("x,v\n1,5\nbig,6\n1,7\n", "--feature x", "line 3, column 1 ('x'): 'big' is not a number"),
    ("x,v\n,5\nNA,6\n", "--feature x", "none of the 2 rows with values has all its features"),
    ("x,v\n1,5\n1,6\n", "--feature y", "no column 'y' for --feature; the file has column 1 ('x')"),
    ("x,v\n1,5\n1,6\n", "--feature v", "column 2 ('v') holds the valuations"),
    ("x,v\n1,5\n1,6\n", "--feature x --feature 1", "column 1 ('x') twice"),
    ("x,v,w\n1,5,6\n", "--column w --feature x --shuffle 1", "use --shuffle-rows"),
], ids=lambda text: text[:20])
def test_refusals(brokerage, content, flags, cause):
    Path("f.csv").write_text(content)
    assert cause in brokerage.refusal(f"replay f.csv --column v --broker filter --trace t.csv {flags}")
    assert not Path("t.csv").exists()


def test_the_most_features(brokerage):
    Path("f.csv").write_text(table("kind,v", lambda i: f"k{i % 200},{i}", 400))
    assert len(brokerage.json("replay f.csv --feature kind --broker regress")["features"]) == 200


@pytest.mark.parametrize("broker", ["filter", "regress"])
def test_a_live_broker_posts_the_prices_of_replay(brokerage, broker):
    common = f"--broker {broker} --range 0,1100 --tick 0.5"
    brokerage.json(f"replay flats.csv --column a --column b --feature size --rows 2-9 --trace t.csv {common}")
    sizes = [size for size, _, _ in FLATS[:8]]
    brokerage.json(f"start f.db --feature size={min(sizes)},{max(sizes)} {common}")
    for row, (size, *values) in zip(traced(), FLATS[:8], strict=True):
        price = brokerage.json(f"price f.db size={size}")["price"]
        assert price == float(row["price"])
        brokerage.json(["step", "f.db", *(str(value if broker == "regress" else value <= price) for value in values)])
