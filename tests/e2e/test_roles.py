"""Sellers and buyers, on the command line."""

import csv
import random

import pytest

WIDE = "roles(uniform:0.1,0.6; uniform:0.3,1)"
REPLAY = "replay orders.csv --seller ask --buyer bid"


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_orders(rows):
    """The buyer's column comes first, so that only its name tells its role."""
    with open("orders.csv", "w") as file:
        csv.writer(file).writerows([("bid", "ask"), *((bid, ask) for ask, bid in rows)])
    return rows


def independent_orders(count):
    draw = random.Random(24)
    return [(draw.randrange(10, 60), draw.randrange(30, 100)) for _ in range(count)]


def rows_of(path):
    with open(path) as file:
        return list(csv.DictReader(file))


def labels_of(replayed):
    return [caution.split(":")[0] for caution in replayed["cautions"] if not caution.startswith("Heavy ties")]


def test_market_gives_the_best_price_and_any_reward(brokerage):
    wide = brokerage.json(["market", WIDE, "--price", "0.35"])
    assert [wide[key] for key in ["best_price", "best_reward", "best_reward_error", "reward", "lipschitz"]] == [
        0.55, 81 / 140, 0, 13 / 28, 2]
    smooth = brokerage.json(["market", "roles(beta:2,1; uniform)"])
    assert abs(smooth["best_reward"] - 4 / 27) <= smooth["best_reward_error"] < 1e-9
    assert "of the maximum" in brokerage.run(["market", "roles(beta:2,1; uniform)"]).stdout


def test_two_files_are_a_market_in_their_units(brokerage, tmp_path):
    (tmp_path / "asks.csv").write_text("price\n10.1\n20.3\n45\n")
    (tmp_path / "bids.csv").write_text("price\n20.3\n30\n50\n5\n")
    spec = "roles(file:asks.csv; file:bids.csv)"
    described = brokerage.json(["market", spec, "--at", "45"])
    assert (described["best_value"], described["best_reward"], described["reward"]) == (20.3, 6 / 12, 3 / 12)
    played = brokerage.json(["simulate", "--broker", "fixed-at:45", "--market", spec, "--horizon", "8"])
    assert played["regret"] == 2


def test_a_sweep_tells_the_seller_from_the_buyer(brokerage, tmp_path):
    specs = [WIDE, "roles(uniform:0.3,1; uniform:0.1,0.6)"]
    (tmp_path / "s.toml").write_text(
        f'[[experiment]]\nname = "r"\nbrokers = ["cross", "zoom", "fem"]\nmarkets = {specs}\nhorizons = [99]\n')
    brokerage.json("sweep s.toml --out .")
    rows = rows_of("r.csv")
    assert len({row["regret"] for row in rows}) == 6
    assert {row["broker"] for row in rows if row["bound"]} == {"cross", "zoom"}


@pytest.mark.parametrize("tick", ["", "--tick 7"])
def test_a_replay_counts_a_trade_only_from_the_seller_up_to_the_buyer(brokerage, tick):
    orders = write_orders([(90, 10)] * 40 + independent_orders(200))
    played = brokerage.json(f"{REPLAY} --broker cross --broker zoom --broker fixed-at:49 --trace t.csv {tick}")
    trades = {price: sum(ask <= price <= bid for ask, bid in orders) for price in range(0, 100, 7 if tick else 1)}
    assert (played["best_price"], played["best_trades"]) == max(trades.items(), key=lambda item: item[1])
    for score in played["brokers"]:
        traced = [row for row in rows_of("t.csv") if row["broker"] == score["broker"]]
        assert [(int(row["first"]), int(row["second"])) for row in traced] == orders
        made = [ask <= float(row["price"]) <= bid for row, (ask, bid) in zip(traced, orders)]
        assert [row["trade"] == "1" for row in traced] == made and score["trades"] == sum(made)


@pytest.mark.parametrize("flag", ["--shuffle 3", "--shuffle-rows 3", "--reverse"])
def test_no_order_changes_a_traders_role(brokerage, flag):
    orders = write_orders([(ask, 100 + ask) for ask in range(30)])
    brokerage.json(f"{REPLAY} --broker cross --trace t.csv {flag}")
    played = [(int(row["first"]), int(row["second"])) for row in rows_of("t.csv")]
    assert played != orders and (sorted(played) == orders) == (flag != "--shuffle 3")
    assert [sorted(column) for column in zip(*played)] == [list(column) for column in zip(*orders)]


def test_if_no_price_trades_it_asks_whether_the_two_are_swapped(brokerage):
    write_orders([(90, 10), (80, 20)])
    assert brokerage.json(f"{REPLAY} --broker cross")["best_trades"] == 0
    assert "Are the columns swapped?" in brokerage.run(f"{REPLAY} --broker cross").stdout
    assert brokerage.json("replay orders.csv --seller bid --buyer ask --broker cross")["cautions"] == []
    assert "swapped?" in brokerage.run(["market", "roles(uniform:0.6,1; uniform:0,0.6)"]).stderr
    assert brokerage.run(["market", "roles(atoms:0.6=1; atoms:0.6=1)"]).stderr == ""


def test_columns_are_compared_and_their_dependence_is_judged_apart(brokerage):
    plain = "replay orders.csv --column ask --column bid --broker fem"
    orders = write_orders(independent_orders(1000))
    assert labels_of(brokerage.json(plain)) == ["Different laws"]
    assert "--seller and --buyer" in brokerage.json(plain)["cautions"][0]
    assert labels_of(brokerage.json(f"{REPLAY} --broker cross")) == []
    asks, bids = zip(*orders)
    write_orders(list(zip(asks[:500], asks[500:])))
    assert labels_of(brokerage.json(plain)) == []
    for rows in [zip(sorted(asks), bids), zip(asks, sorted(bids)), zip(sorted(asks), sorted(bids))]:
        write_orders(list(rows))
        assert labels_of(brokerage.json(plain)) == ["Different laws", "Dependent neighbours"]
        assert labels_of(brokerage.json(f"{REPLAY} --broker cross")) == ["Dependent neighbours"]
    write_orders([(ask, ask + 30) for ask in asks])
    assert labels_of(brokerage.json(plain)) == ["Different laws", "Correlated pairs"]


@pytest.mark.parametrize("broker, flags", [("cross", ""), ("zoom", "--tick 5"), ("grid-bandit", "")])
def test_a_live_run_posts_the_prices_of_replay_by_name_or_without(brokerage, broker, flags):
    orders = write_orders([(55, 20), (50, 50), *independent_orders(12)])
    options = f"--broker {broker} --range 0,100 {flags}"
    replayed = brokerage.json(f"{REPLAY} --trace t.csv {options}")
    now = brokerage.json(f"start shop.db --roles --horizon {len(orders)} {options}")
    for (ask, bid), row in zip(orders, rows_of("t.csv")):
        assert (price := now["price"]) == float(row["price"])
        if now["round"] % 2:
            told = f"--buyer {bid} --seller {ask}" if broker == "cross" else (
                f"--buyer {price <= bid} --seller {ask <= price}")
        else:
            told = f"{ask} {bid}" if broker == "cross" else f"{ask <= price} {bid < price}"
        now = brokerage.json(f"step shop.db {told}")
    assert now["price"] == replayed["next_price"] and brokerage.json("status shop.db")["roles"]


def test_a_retry_is_recognised_in_either_form(brokerage):
    brokerage.json("start shop.db --roles --broker zoom --horizon 9")
    brokerage.json("step shop.db --seller yes --buyer no --round 1")
    assert not brokerage.json("step shop.db yes yes --round 1")["recorded"]
    assert "--seller yes --buyer no already, and not --seller yes --buyer yes" in brokerage.refusal(
        "step shop.db yes no --round 1")


@pytest.mark.parametrize("line, named", [
    ("simulate --broker cross --market uniform --horizon 9", "roles(SELLER; BUYER)"),
    ("exact --broker fem --market roles(uniform;uniform) --horizon 9", "no single law"),
    ("replay orders.csv --column ask --column bid --broker zoom", "--seller and --buyer"),
    ("replay orders.csv --seller ask --broker cross", "go together"),
    (f"{REPLAY} --column ask --broker cross", "leave out --column"),
    ("replay orders.csv --seller ask --buyer bit --broker cross", "no column 'bit'; --seller or --buyer takes"),
    ("replay orders.csv --seller ask --buyer 2 --broker cross", "column 2"),
    ("start new.db --broker cross", "--roles"),
    ("start new.db --broker zoom --roles", "--horizon"),
    ("step plain.db --seller yes --buyer no", "without --roles"),
    ("step roles.db --seller yes", "--seller and --buyer"),
    ("step roles.db yes --buyer no", "--seller and --buyer"),
    ("step roles.db yes no --seller yes --buyer no", "--seller and --buyer"),
    ("step roles.db --seller yes --buyer 17", "accept the price"),
])
def test_bad_input(brokerage, line, named):
    write_orders([(10, 20), (15, 30)])
    brokerage.json("start plain.db --broker bracket")
    brokerage.json("start roles.db --broker bracket --roles")
    assert named in brokerage.refusal(line)
    assert brokerage.json("status roles.db")["rounds"] == 0
