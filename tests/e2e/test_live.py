"""start, step and status, as a user runs them from day to day."""

import csv
import subprocess

import pytest

SHOP = "start shop.db --range 0,300 --broker"


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows_of(path):
    with open(path) as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("broker, flags", [("fem", ""), ("fepsi", "--tick 5"), ("grid-hedge", "--seed 7"), ("mbs", ""),
                                           ("ticks", "--tick 0.01"), ("backtrack", ""), ("fixed-at:175", "")])
def test_a_live_run_posts_the_prices_of_replay(brokerage, root, broker, flags):
    options = f"--broker {broker} --range 0.01,350 {flags}".split()
    replayed = brokerage.json(["replay", root / "examples/synthetic-bids.csv", "--column", "max_bid", "--rows", "2-31",
                               "--trace", "replayed.csv", *options])
    now = brokerage.json(["start", "shop.db", "--horizon", "15", *options])
    full = brokerage.json("status shop.db")["feedback"] == "full"
    expected = []
    for row in rows_of("replayed.csv"):
        assert (now["round"], now["price"], now["finished"]) == (int(row["round"]), float(row["price"]), False)
        told = [row[who] if full else str(int(float(row[who]) <= now["price"])) for who in ["first", "second"]]
        now = brokerage.json(["step", "shop.db", *told])
        expected.append({"round": row["round"], "price": row["price"], "first": told[0], "second": told[1],
                         "batch": row["round"]})
    assert (now["price"], now["probe"], now["finished"]) == (replayed["next_price"], replayed["probe"], True)
    assert brokerage.json("status shop.db --trace history.csv")["rounds"] == 15
    assert rows_of("history.csv") == expected


def test_status_gives_the_settings_and_the_price(brokerage):
    assert brokerage.run(f"{SHOP} FEM --tick 1/4 --horizon 1e3 --seed 9").stdout == "round 1: price 150\n"
    stepped = brokerage.run("step shop.db 170 $170.9")
    assert stepped.stdout.endswith("\nround 2: price 170.25\n") and "170.9 is not on a tick of 0.25" in stepped.stderr
    assert brokerage.json("status shop.db").items() >= {
        "round": 2, "price": 170.25, "probe": False, "finished": False, "broker": "fem", "feedback": "full",
        "range": [0, 300], "tick": 0.25, "horizon": 1000, "seed": 9, "roles": False, "rounds": 1, "same_prices": True,
        "trades": 0, "clip": False}.items()


def test_a_printed_price_is_the_price_and_a_probe_is_named(brokerage):
    assert "a probe" in brokerage.run("start search.db --broker bracket").stdout
    brokerage.json("start shop.db --broker fem")
    assert brokerage.run("step shop.db 0.30000000000000004 0.30000000000000004").stdout.split()[-1] == str(0.1 + 0.2)


def test_negative_numbers(brokerage):
    assert brokerage.json("start shop.db --broker fem --range -40,-.25")["price"] == -20.125
    assert brokerage.json("step shop.db -37.5 -1.25e1")["price"] == -25
    assert brokerage.json("step shop.db -.5 -12.5")["price"] == -12.5
    assert brokerage.json("start zero.db --broker fem --range=-1,1")["price"] == 0
    assert brokerage.json("step zero.db -0 -0")["price"] == brokerage.json("status zero.db")["price"] == 0


def test_the_forms_of_an_answer(brokerage):
    brokerage.json(f"{SHOP} bracket")
    for answers in ["yes NO", "Y n", "True FALSE", "1 0"]:
        brokerage.json(f"step shop.db {answers}")
    brokerage.json("status shop.db --trace history.csv")
    assert [(row["first"], row["second"]) for row in rows_of("history.csv")] == [("1", "0")] * 4


@pytest.mark.parametrize("broker, told, same, other", [("bracket", "yes no", "1 n", "no yes"),
                                                       ("fem", "170 180.5", "170.0 1.805e2", "170 180.6")])
def test_naming_the_round_makes_a_retry_safe(brokerage, tmp_path, broker, told, same, other):
    brokerage.json(f"{SHOP} {broker} --horizon 1")
    first = brokerage.json(f"step shop.db {told} --round 1")
    before = (tmp_path / "shop.db").read_bytes()
    assert first["recorded"] and brokerage.json(f"step shop.db {same} --round 1") == first | {"recorded": False}
    assert f"round 1 has the feedback {told} already" in brokerage.refusal(f"step shop.db {other} --round 1")
    assert "the round to come is 2" in brokerage.refusal(f"step shop.db {told} --round 3")
    assert "the horizon of 1 round is reached" in brokerage.refusal(f"step shop.db {told}")
    assert (tmp_path / "shop.db").read_bytes() == before


@pytest.mark.parametrize("broker, command, named", [
    ("fem", f"{SHOP} fem", "exists already"),
    ("fem", "step shop.db yes no", "takes the two valuations"),
    ("fem", "step shop.db 170 300.01", "300.01 lies outside the range 0 to 300"),
    ("fem", "step shop.db -1 170", "-1 lies outside"),
    ("fem", "step shop.db nan 170", "'nan'"),
    ("fem", "step shop.db 170,5 170", "'170,5'"),
    ("bracket", "step shop.db 170 180", "takes two answers"),
    ("bracket", "step shop.db yes 0.0", "'0.0'"),
    ("bracket", "step shop.db yes", "second"),
    ("bracket", "step shop.db yes no no", "unexpected 'no'"),
    ("bracket", "step shop.db yes no --round 0", "--round"),
    ("bracket", "status shop.db --trace ./shop.db", "would overwrite"),
    ("bracket", "step other.db yes no", "No such file"),
    ("bracket", "status .", "not a regular file"),
    ("bracket", "start new.db --broker ticks", "--tick"),
    ("bracket", "start new.db --broker mbs", "--horizon"),
    ("bracket", "start new.db --broker fixed-at:175", "range 0 to 1"),
    ("bracket", "start new.db --broker fem --range 5,5", "--range"),
    ("bracket", "start new.db --broker fem --range 1,2 --tick 5", "no multiple"),
    ("bracket", "start nowhere/new.db --broker fem", "No such file"),
])
def test_a_refusal_leaves_the_folder_as_it_was(brokerage, tmp_path, broker, command, named):
    brokerage.json(f"{SHOP} {broker}")
    before = (tmp_path / "shop.db").read_bytes()
    assert named in brokerage.refusal(command)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"shop.db": before}


def test_a_step_that_cannot_print_says_that_it_is_recorded(brokerage):
    brokerage.json(f"{SHOP} fem")
    with open("/dev/full", "w") as full:
        done = subprocess.run([brokerage.path, "step", "shop.db", "1", "2"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"the step is recorded" in done.stderr
    assert brokerage.json("status shop.db")["rounds"] == 1


@pytest.mark.parametrize("name", [":memory:", "file:a?mode=memory"])
def test_a_name_is_only_a_name(brokerage, tmp_path, name):
    brokerage.json(["start", name, "--broker", "fem"])
    assert brokerage.json(["step", name, "0", "1"])["round"] == 2
    assert [path.name for path in tmp_path.iterdir()] == [name]
