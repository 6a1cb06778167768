"""A live broker's file as a ledger of facts: batches, given prices, a history, undo, quotes and clipping."""

import csv
import io
import json
import random
from pathlib import Path

import pytest

SHOP = "start shop.db --range 0,300 --tick 0.01 --broker"
FLATS = "start shop.db --range 0,300 --tick 1 --feature size=20,200 --broker"


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def trace(brokerage, name="shop.db"):
    brokerage.json(f"status {name} --trace trace.csv")
    return Path("trace.csv").read_text().splitlines()[1:]


def step_from(brokerage, text, flags=""):
    done = brokerage.run(f"step shop.db --from - --json {flags}", input=text)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def pairs(count):
    draw = random.Random(1)
    return [(draw.randrange(120, 260, 5), draw.randrange(120, 260, 5)) for _ in range(count)]


def write_pairs(count):
    Path("pairs.csv").write_text("a,b\n" + "".join(f"{a},{b}\n" for a, b in pairs(count)))


@pytest.mark.parametrize("broker", ["auto-bits", "auto", "track", "fem"])
def test_a_month_of_evenings_posts_the_prices_of_a_replay_with_held_prices(brokerage, broker):
    write_pairs(600)
    replayed = brokerage.json(f"replay pairs.csv --column a --column b --range 0,300 --tick 0.01 --broker {broker} "
                              "--hold 20 --trace replayed.csv")
    with open("replayed.csv") as file:
        expected = [float(row["price"]) for row in csv.DictReader(file)][::20]
    price, trades = brokerage.json(f"{SHOP} {broker}")["price"], 0
    for day in range(30):
        assert price == expected[day]
        today = pairs(600)[20 * day:][:20]
        trades += sum(min(pair) <= price <= max(pair) if broker in ("auto", "fem") else min(pair) <= price < max(pair)
                      for pair in today)
        told = today if broker in ("auto", "fem") else [(a <= price, b <= price) for a, b in today]
        price = step_from(brokerage, "first,second\n" + "".join(f"{a},{b}\n" for a, b in told))["price"]
    status = brokerage.json("status shop.db")
    assert (price, status["trades"], status["share"]) == (replayed["next_price"], trades, trades / 600)
    assert status["lately"]["price_move"] == pytest.approx(price - expected[25]) and status["same_prices"]


def test_a_step_echoes_what_it_recorded(brokerage):
    brokerage.json(f"{SHOP} auto-bits")
    assert brokerage.run("step shop.db yes no --price 190").stdout.splitlines()[:2] == [
        "Round 1, at the price 190: the first would sell, and the second not. They traded.",
        "The price has changed, so further answers to 190 need --price 190."]
    assert trace(brokerage) == ["1,190,1,0,1"] and brokerage.json("status shop.db")["same_prices"]
    brokerage.json("start roles.db --broker auto-bits --roles --range 0,300")
    assert "the seller accepted, and the buyer refused. No trade." in brokerage.run("step roles.db yes yes").stdout


@pytest.mark.parametrize("text", [
    "first,second,price\nyes,no,190.5\nno,,190.5\nno,no,190.5\ny,y,170\n",
    "\ufeffPrice;Second;First\r\n190,5;FALSE;TRUE\r\n190,5;NA;FALSE\r\n190,5;FALSE;FALSE\r\n170;TRUE;TRUE\r\n",
    "# An evening\nnote\tfirst\tsecond\tprice\n\"a, b\"\t1\t0\t$190.50\nc\t\t0\t\nd\t0\t0\t$190.50\ne\t1\t1\t$170",
])
def test_any_spelling_of_an_evening(brokerage, text):
    brokerage.json(f"{SHOP} auto-bits")
    step = step_from(brokerage, text, "--round 1")["step"]
    assert (step["rounds"], step["skipped"], step["trades"]) == (3, 1, 1)
    assert not step_from(brokerage, text, "--round 1")["recorded"]
    assert trace(brokerage) == ["1,190.5,1,0,1", "2,190.5,0,0,1", "3,170,1,1,2"]


def test_batches_and_roles(brokerage):
    brokerage.json(f"{SHOP} auto-bits --roles")
    step_from(brokerage, "seller,buyer,price,batch\nyes,yes,9,mon\nyes,no,9,mon\nno,yes,9,tue\n")
    assert trace(brokerage) == ["1,9,1,0,1", "2,9,1,1,1", "3,9,0,0,2"]


@pytest.mark.parametrize("text, flags, named", [
    ("first,second,price\ny,n,190\ny,n,300.01\n", "", "line 3: the price 300.01 lies outside the range"),
    ("first,second,price\ny,n,190.005\n", "", "not on a tick of 0.01"),
    ("first,second,price\ny,n,190\ny,n,\n", "", "line 3: the column 'price' needs a number"),
    ("first,second\ny,n\nperhaps,n\n", "", "line 3"),
    ("first,second\n170,180\n", "", "line 2"),
    ("a,b\ny,n\n", "", "the columns first and second"),
    ("first,second,price\ny,n,191\n", "--round 1", "round 1 has the price 190 already"),
    ("first,second\ny,n\ny,n\n", "--round 1", "only 1 of these 2 rounds"),
    ("first,second\n" + "y,n\n" * 9, "", "leaves room for 8, and not for 9"),
    ("first,second\ny,n\n", "--price 3", "give none beside it"),
])
def test_a_bad_evening_records_no_row(brokerage, text, flags, named):
    brokerage.json(f"{SHOP} auto-bits --horizon 9")
    brokerage.json("step shop.db y n --price 190")
    Path("evening.csv").write_text(text)
    before = Path("shop.db").read_bytes()
    assert named in brokerage.refusal(f"step shop.db --from evening.csv {flags}")
    assert Path("shop.db").read_bytes() == before


def test_a_broker_that_ignores_rounds_says_how_many(brokerage):
    brokerage.json(f"{SHOP} bracket")
    done = brokerage.run("step shop.db --from -", input="first,second,price\n1,0,7\n1,0,7\n")
    assert "had to ignore 2 rounds" in done.stderr and "auto-bits" in done.stderr
    assert brokerage.json("status shop.db")["ignored"] == 2


@pytest.mark.parametrize("broker", ["auto-bits", "auto", "backtrack"])
def test_a_history_of_valuations_is_a_replay_and_its_trace_starts_the_same_broker(brokerage, broker):
    write_pairs(200)
    replayed = brokerage.json(f"replay pairs.csv --column a --column b --range 0,300 --tick 0.01 --broker {broker}")
    started = brokerage.json(f"{SHOP} {broker} --history pairs.csv --column a --column b")
    assert (started["round"], started["price"]) == (201, replayed["next_price"])
    assert "the history stays" in brokerage.refusal("undo shop.db")
    price = step_from(brokerage, "first,second\n1,0\n1,1\n")["price"]
    status = brokerage.json("status shop.db")
    assert (status["rounds"], status["history"]["rounds"], status["live"]["rounds"]) == (202, 200, 2)
    rounds = trace(brokerage)
    assert brokerage.json(f"{SHOP.replace('shop', 'anew')} {broker} --history trace.csv")["price"] == price
    assert trace(brokerage, "anew.db") == rounds
    assert "leaves room for 9" in brokerage.refusal(f"start no.db --broker {broker} --horizon 9 --history trace.csv")
    assert not Path("no.db").exists()


@pytest.mark.parametrize("roles", ["", "--roles"])
def test_undo_removes_a_whole_step_and_prints_it_for_entering_again(brokerage, roles):
    brokerage.json(f"{SHOP} auto-bits {roles}")
    assert "no step to undo" in brokerage.refusal("undo shop.db")
    first = brokerage.json("step shop.db yes no")
    second = step_from(brokerage, "first,second,price,batch\n1,0,9,a\n0,0,9,b\n1,1,9,b\n")
    rounds = trace(brokerage)
    assert "the last step begins at round 2" in brokerage.refusal("undo shop.db --round 3")
    printed = brokerage.run("undo shop.db --round 2").stdout
    again = brokerage.json("undo shop.db --round 2")
    assert (again["undone"], again["round"], again["price"]) == (False, 2, first["price"])
    assert trace(brokerage) == rounds[:1]
    assert step_from(brokerage, printed) == second and trace(brokerage) == rounds


def test_several_quotes_can_be_open(brokerage):
    brokerage.json(f"{FLATS} regress")
    step_from(brokerage, "first,second,price,size\n" + "50,60,55,20\n250,260,55,200\n" * 9)
    assert [line.split(",")[-1] for line in trace(brokerage)] == [str(batch) for batch in range(1, 19)]
    before = Path("shop.db").read_bytes()
    small, large = (brokerage.json(f"price shop.db size={size} --peek")["price"] for size in (20, 200))
    assert 50 <= small <= 60 and 250 <= large <= 260 and Path("shop.db").read_bytes() == before
    assert brokerage.json("price shop.db size=200")["price"] == large
    assert brokerage.json("undo shop.db")["price"] is None
    assert "give it with --price" in brokerage.refusal("step shop.db 1 2 size=20")
    brokerage.json(f"step shop.db 51 52 size=20 --price {small}")
    assert trace(brokerage)[18:] == [f"19,{small:g},51,52,20,19"]
    assert "needs a column price" in brokerage.run("step shop.db --from -", input="first,second,size\n1,2,30\n").stderr


def test_a_clipped_valuation_is_stored_and_scored_as_given(brokerage):
    brokerage.json(f"{SHOP} last")
    assert "--clip" in brokerage.refusal("step shop.db 400 500")
    assert brokerage.json("step shop.db 400 500 --clip")["price"] == 300
    assert brokerage.json("step shop.db 400 500 --clip")["step"]["trades"] == 0
    assert trace(brokerage) == ["1,150,400,500,1", "2,300,400,500,2"]
    brokerage.json("start always.db --broker last --clip")
    assert brokerage.json("step always.db -5 -4")["price"] == 0


def test_the_status_of_several_files(brokerage):
    for name, answers in [("a.db", "y n"), ("b.db", "n n")]:
        brokerage.json(f"start {name} --broker auto-bits")
        brokerage.json(f"step {name} {answers}")
    assert brokerage.json("status a.db b.db")["files"] == [brokerage.json(f"status {name}.db") for name in "ab"]
    rows = [line.split()[:6] for line in io.StringIO(brokerage.run("status a.db b.db").stdout)]
    assert rows[1:] == [["a.db", "auto-bits", "0", "1", "1", "100.0%"], ["b.db", "auto-bits", "0", "1", "0", "0.0%"]]
