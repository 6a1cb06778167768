"""simulate --trace."""

import csv
import os
import signal
import subprocess
import time

import pytest

FIXED = "simulate --broker fixed:1/4 --market uniform"
BIDS = "bid\n10\n30\n25\n50\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bids.csv").write_text(BIDS)
    return tmp_path


def test_the_file(brokerage, folder):
    done = brokerage.run(f"{FIXED} --horizon 2 --runs 2 --trace t.csv")
    assert "played as with --stepwise" in done.stdout
    assert (folder / "t.csv").read_text() == "run,round,price,best_price,loss\n" + "".join(
        f"{run},{t},0.25,0.5,0.125\n" for run in (1, 2) for t in (1, 2))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_the_old_file_and_no_draft(brokerage, folder, stop):
    (folder / "t.csv").write_text("old")
    draft = folder / ".t.csv.part"
    command = [brokerage.path, *f"{FIXED} --horizon 1e6 --runs 10 --trace t.csv".split()]
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL)) as program:
        while program.poll() is None and not (draft.exists() and draft.stat().st_size):
            time.sleep(0.001)
        program.send_signal(stop)
    assert program.returncode == -stop
    assert sorted(os.listdir()) == ["bids.csv", "t.csv"] and (folder / "t.csv").read_text() == "old"


def test_the_regrets_are_those_of_the_runs_in_the_file(brokerage, folder):
    line = "simulate --broker mbs --broker fem --market beta:2,5 --horizon 10001"
    result = brokerage.json(f"{line} --trace t.csv --threads 2")
    assert result == brokerage.json(f"{line} --stepwise --runs 5") != brokerage.json(f"{line} --runs 5")
    rows = list(csv.DictReader((folder / "t.csv").read_text().splitlines()))
    assert list(rows[0])[:2] == ["broker", "run"] and len(rows) == 2 * 5 * 5001
    for one in result["brokers"]:
        assert sum(float(row["loss"]) for row in rows if row["broker"] == one["broker"]) == pytest.approx(
            5 * one["regret"], rel=1e-12)
    brokerage.json(f"{line} --trace again.csv --threads 1")
    assert (folder / "again.csv").read_bytes() == (folder / "t.csv").read_bytes()


def test_prices_are_ticks_in_the_units_of_the_file(brokerage, folder):
    # Of the 16 pairs, 20 trades 6; 25 and 30 trade 11 each.
    brokerage.json("simulate --broker fixed-at:24 --market file:bids.csv --tick 5 --horizon 1 --runs 1 --trace t.csv")
    assert (folder / "t.csv").read_text().splitlines()[1:] == [f"1,1,20,25,{5 / 16}"]


@pytest.mark.parametrize("market, target", [("file:bids.csv", "new/../bids.csv"), ("file:-", "bids.csv"),
                                            ("switch(uniform;FILE:bids.csv;every=2)", "link.csv")])
def test_it_never_writes_over_an_input(brokerage, folder, market, target):
    os.symlink("bids.csv", "link.csv")
    with open("bids.csv") as file:
        assert "would overwrite" in brokerage.refusal(
            f"simulate --broker fem --market {market} --horizon 5 --trace {target}", stdin=file)
    assert (folder / "bids.csv").read_text() == BIDS


@pytest.mark.parametrize("flags, cause", [("--horizon 1e4 --runs 1001", "at most 1000 runs"),
                                          ("--horizon 5 --leap", "--leap"), ("--horizon 1e9 --broker fem", "horizon")])
def test_a_refusal_leaves_the_old_file(brokerage, folder, flags, cause):
    (folder / "t.csv").write_text("old")
    assert cause in brokerage.refusal(f"{FIXED} {flags} --trace t.csv")
    assert (folder / "t.csv").read_text() == "old" and sorted(os.listdir()) == ["bids.csv", "t.csv"]
