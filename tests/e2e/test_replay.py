import csv

import pytest

BIDS = "lot,bid,ask\na,10,30\nb,20,20\nc,40,25\nd,NA,50\ne,20,10\nf,50,50\n"


@pytest.fixture(autouse=True)
def bids(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bids.csv").write_text(BIDS)
    return tmp_path / "bids.csv"


def test_a_round_from_each_row_with_its_trace(brokerage):
    result = brokerage.json("replay bids.csv --column bid --column ask --broker fem --broker fixed:1 --trace t.csv")
    assert {key: result[key] for key in ["rounds", "trades", "best_price", "best_trades", "next_price", "range"]} == {
        "rounds": 5, "trades": 2, "best_price": 20, "best_trades": 3, "next_price": 22.5, "range": [10, 50]}
    assert result["brokers"][1] == {"broker": "fixed:1", "trades": 1, "next_price": 50, "probe": False,
                                    "difference": -1, "stderr": 3, "beyond_noise": False}  # Two blocks: -2 and 1.
    with open("t.csv") as file:
        rounds = [(row["price"], row["trade"]) for row in csv.DictReader(file) if row["broker"] == "fem"]
    assert rounds == [("30", "1"), ("20", "1"), ("20", "0"), ("22.5", "0"), ("20", "0")]


def test_standard_input_and_notices(brokerage):
    done = brokerage.run("replay - --broker mbs --column bid --range -10,60", input=BIDS)
    assert "standard input, column 2 ('bid'), lines 2 to 7" in done.stdout
    assert "2 rounds, prices from -10 to 60" in done.stdout
    assert "skipped 1 empty or NA cell" in done.stderr and "odd last value, 50" in done.stderr


def test_a_shuffle_permutes_by_its_seed(brokerage):
    def order(seed):
        lines = brokerage.run(f"replay bids.csv --broker fem --column ask --trace /dev/stdout --shuffle {seed}").stdout
        return [int(cell) for line in lines.splitlines()[1:4] for cell in line.split(",")[3:5]]
    assert order(1) == order(1) != order(2)
    assert sorted(order(1)) == [10, 20, 25, 30, 50, 50]


@pytest.mark.parametrize("arguments, named", [
    ("bids.csv", "--column"),
    ("gone.csv", "No such file"),
    (".", "directory"),
    ("bids.csv --column lot", "line 2, column 1 ('lot')"),
    ("bids.csv --column 1 --column 2 --column 3", "3 times"),
    ("bids.csv --column bid --range 5,5", "LO below HI"),
    ("bids.csv --column bid --range 0,nan", "LO below HI"),
    ("bids.csv --column bid --range 0,45", "line 7"),
    ("bids.csv --column bid --decimal dot", "point or comma"),
    ("bids.csv --column bid --header 99", "--header"),
    ("bids.csv --column bid --trace ./bids.csv", "not the one that is read"),
    ("bids.csv --column bid --trace /dev/full", "No space left"),
])
def test_bad_input_loses_nothing(brokerage, bids, arguments, named):
    assert named in brokerage.refusal(f"replay --broker fem {arguments}")
    assert bids.read_text() == BIDS


def test_a_failed_replay_keeps_the_old_trace(brokerage, tmp_path):
    (tmp_path / "t.csv").write_text("old")
    brokerage.refusal("replay bids.csv --broker fem --trace t.csv")
    assert {path.name for path in tmp_path.iterdir()} == {"bids.csv", "t.csv"}
    assert (tmp_path / "t.csv").read_text() == "old"


def test_a_file_past_the_limit_is_refused_unread(brokerage):
    with open("huge.csv", "wb") as file:
        file.truncate(3 << 30)
    assert "limit of 2048 MiB" in brokerage.refusal("replay huge.csv --broker fem")


def test_a_file_market_is_its_empirical_law(brokerage):
    atoms = "atoms:0=1/5,1/4=2/5,3/4=1/5,1=1/5"
    for command in ["market {} --price 1/4", "simulate --broker fepsi --horizon 50 --market {}",
                    "exact --broker mbs --horizon 50 --market {}"]:
        from_file = brokerage.json(command.format("file:bids.csv --column bid"))
        from_spec = brokerage.json(command.format(atoms))
        different = {key for key in from_spec if from_file[key] != from_spec[key]}
        assert different <= {"market", "range", "best_value", "brokers"}
    assert brokerage.json("market file:bids.csv --column bid --range 0,100")["best_price"] == 0.2
    assert brokerage.json("market file:bids.csv --column bid")["range"] == [10, 50]
    assert "only with a market file:" in brokerage.refusal("market uniform --column bid")


def test_a_sweep_follows_its_file(brokerage, bids, tmp_path):
    experiment = 'brokers = ["fem"]\nmarkets = ["file:bids.csv"]\nhorizons = [20]\n'
    (tmp_path / "s.toml").write_text(f'[[experiment]]\nname = "a"\n{experiment}column = "ask"\nrange = [0, 80]\n'
                                     f'[[experiment]]\nname = "b"\n{experiment}')
    for content in [BIDS, BIDS.replace("50", "15")]:
        bids.write_text(content)
        brokerage.json(["sweep", str(tmp_path / "s.toml"), "--out", str(tmp_path), "--column", "bid"], cwd="/")
        for name, flags in [("a", "--column ask --range 0,80"), ("b", "--column bid")]:
            with open(f"{name}.csv") as file:
                assert float(next(csv.DictReader(file))["regret"]) == brokerage.json(
                    f"simulate --broker fem --market file:bids.csv --horizon 20 {flags}")["regret"]
    assert "s.toml:11: bids.csv: it is ambiguous" in brokerage.refusal("sweep s.toml")
