import json
import os
import pty
import re
import subprocess

import pytest

SIMULATE = "simulate --broker fem --market uniform"


def test_version_and_help(brokerage):
    assert re.fullmatch(r"brokerage \d+\.\d+\.\d+\n", brokerage.run("--version").stdout)
    for command in ["list", "market", "simulate", "reproduce"]:
        assert command in brokerage.run("--help").stdout
        assert f"Example: brokerage {command}" in brokerage.run([command, "--help"]).stdout


def test_list(brokerage):
    listed = brokerage.json("list")
    assert {"fem", "mbs", "fepsi", "fepsi-printed", "fixed"} <= {broker["name"] for broker in listed["brokers"]}
    assert all(market["summary"] for market in listed["markets"])


def test_market(brokerage):
    assert brokerage.json("market four-atoms:1/8 --price 1/3") == {
        "market": "four-atoms:1/8", "regularity": "general", "lipschitz": None, "log2_lipschitz": None,
        "best_price": 2 / 3, "best_value": 2 / 3, "best_reward": 0.701171875, "reward": 0.669921875, "range": None}
    assert brokerage.json("market needle:2000,5")["log2_lipschitz"] == 2000


def test_one_round_and_one_run(brokerage):
    fem = {"broker": "fem", "market": "beta:2,1", "horizon": 1, "runs": 1, "seed": 1, "regret": 0.125, "stderr": None,
           "tick": None, "hold": 1, "bound": 0.5, "bound_source": "the paper's Theorem 1",
           "curve": [{"t": 1, "regret": 0.125, "stderr": None}]}
    assert brokerage.json("simulate --broker fem --market beta:2,1 --horizon 1 --runs 1") == fem | {"brokers": [fem]}


def test_same_bytes_for_any_number_of_threads(brokerage):
    runs = [brokerage.run(f"{SIMULATE} --horizon 1e3 --json --threads {threads}") for threads in (1, 2, 7)]
    assert len({run.stdout for run in runs}) == 1
    assert all(run.stdout and not run.stderr for run in runs)


@pytest.mark.parametrize("arguments, named", [
    ("simulat", "'simulat'"),
    (f"{SIMULATE} --horizon 0", "'0'; it must be a whole number from 1 to"),
    (f"{SIMULATE} --horizon 1e13", "'1e13'"),
    (f"{SIMULATE} --horizon 1e12 --stepwise", "the horizon for fem"),
    (f"{SIMULATE} --horizon nan", "'nan'"),
    (f"{SIMULATE} --horizon 5 --runs 0", "--runs"),
    (f"{SIMULATE} --horizon 5 --seed -1", "'-1'"),
    (f"{SIMULATE} --horizon 5 --threads 0", "--threads"),
    (f"{SIMULATE} --horizon 5 --horizon 6", "--horizon"),
    (f"{SIMULATE} --horizon 5 --run 6", "'--run'"),
    (SIMULATE, "--horizon"),
    ("simulate --broker ucb --market uniform --horizon 5", "fepsi-printed"),
    ("simulate --broker fem --market needle:53,1 --horizon 5", "depth 52"),
    ("market uniform --price 2", "from 0 to 1"),
    ("market atoms:0=0.5", "0.5"),
    ("reproduce --out /dev/null/x", "cannot write"),
])
def test_bad_input(brokerage, arguments, named):
    assert named in brokerage.refusal(arguments)


def test_a_failed_write_is_an_error(brokerage):
    with open("/dev/full", "w") as full:
        done = subprocess.run([brokerage.path, "list"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "No space left" in done.stderr


@pytest.mark.parametrize("line", [f"{SIMULATE} --horizon 1e5 --runs 1e9",
                                  "exact --broker bracket --market beta:2,1 --horizon 1e4"])
def test_progress_shows_on_a_terminal(brokerage, line):
    ours, theirs = pty.openpty()
    endless = subprocess.Popen([brokerage.path, *line.split()], stderr=theirs)
    os.close(theirs)
    try:
        assert re.search(line.split()[0].encode() + rb" \[.*%, .* left", os.read(ours, 1000))
    finally:
        endless.kill()
        endless.wait()
        os.close(ours)


def test_progress_shows_in_a_log(brokerage):
    words = f"{SIMULATE} --horizon 1e5 --runs 1e9 --threads 1".split()
    with subprocess.Popen([brokerage.path, *words], stderr=subprocess.PIPE, text=True) as endless:
        line = endless.stderr.readline()
        endless.kill()
    assert re.fullmatch(r"brokerage: simulate: 0% done after \d+ s, [\d.]+ h left\n", line)


@pytest.mark.parametrize("control", ["\x1b[2J", "\x9b2J", "\r", "\a"])
def test_a_name_cannot_steer_the_terminal(brokerage, tmp_path, control):
    name = f"bids{control}.csv"
    (tmp_path / name).write_text(f"bid{control.strip()}\n0.25\n0.5\nNA\n")
    market = json.dumps(f"file:{name}")
    (tmp_path / f"{name}.toml").write_text(
        f'[[experiment]]\nname = "a"\nbrokers = ["fem"]\nmarkets = [{market}]\nhorizons = [5]\n')
    play = ["--broker", "fepsi", "--market", f"file:{name}", "--horizon", "3"]
    for words in [["market", f"file:{name}"], ["simulate", *play], ["simulate", "--broker", "mbs", *play],
                  ["exact", *play], ["sweep", f"{name}.toml", "--out", f"out{control}"],
                  ["replay", name, "--broker", "fem"], ["market", f"file:no {name}"]]:
        done = subprocess.run([brokerage.path, *words], capture_output=True, cwd=tmp_path)
        assert (done.returncode == 0) == (words[1] != f"file:no {name}"), done
        shown = (done.stdout + done.stderr).decode()
        assert "bids\\" in shown and control[0] not in shown, words
