"""Prices in the units of the data, and on ticks. The expected values are counted here from the bids."""

import csv
from fractions import Fraction

import pytest

BIDS = [0.01, 120.5, 175, 175, 175, 180, 180, 290]
MARKET = "--market file:bids.csv --horizon 100"


@pytest.fixture(autouse=True)
def bids(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bids.csv").write_text("bid\n" + "\n".join(map(str, BIDS)))


def reward(price):
    return sum(min(a, b) <= price <= max(a, b) for a in BIDS for b in BIDS) / len(BIDS) ** 2


def test_the_best_value_typed_back_earns_the_best_reward(brokerage):
    market = brokerage.json("market file:bids.csv --at 175")
    assert (market["best_value"], market["reward"], market["best_reward"]) == (175, reward(175), reward(175))
    assert brokerage.json("market file:bids.csv --at 175.01")["reward"] == reward(175.01) < reward(175)
    assert "range 0.01 to 290" in brokerage.refusal("market file:bids.csv --at 291")


@pytest.mark.parametrize("command", ["simulate", "exact"])
@pytest.mark.parametrize("price", [175, 180, 179.99])
def test_fixed_at_is_in_the_files_units(brokerage, command, price):
    regret = brokerage.json(f"{command} --broker fixed-at:{price} {MARKET}")["regret"]
    assert regret == pytest.approx(100 * (reward(175) - reward(price)))


@pytest.mark.parametrize("tick, posted, off_ticks",
                         [("0.01", 184.99, False), ("10", 180, True), ("50/3", 550 / 3, True)])
def test_simulate_and_sweeps_round_down_and_compare_with_the_best_tick(brokerage, tmp_path, tick, posted, off_ticks):
    step = Fraction(tick)
    best = max(reward(k * step) for k in range(int(170 / step), int(190 / step) + 1))
    command = f"simulate --broker fixed-at:184.999 {MARKET} --tick {tick}"
    result = brokerage.json(command)
    assert (result["regret"], result["tick"]) == (pytest.approx(100 * (best - reward(posted))), float(step))
    assert ("not on a tick" in brokerage.run(command).stderr) == off_ticks
    grid = '[[experiment]]\nname = "a"\nbrokers = ["fixed-at:184.999"]\nmarkets = ["file:bids.csv"]\nhorizons = [100]\n'
    for key, flag in [(f'tick = "{tick}"', "--tick 7"), ("", f"--tick {tick}")]:
        (tmp_path / "sweep.toml").write_text(grid + key)
        brokerage.json(f"sweep sweep.toml --out out {flag}")
        [row] = csv.DictReader((tmp_path / "out/a.csv").read_text().splitlines())
        assert float(row["regret"]) == result["regret"]


def test_replay_on_ticks(brokerage):
    done = brokerage.run("replay bids.csv --broker fixed-at:179 --tick 5")
    assert "2 of 8 values" in done.stderr and "not on a tick of 5" in done.stderr
    result = brokerage.json("replay bids.csv --broker fixed-at:179 --broker fixed:0 --tick 5")
    assert [(one["next_price"], one["trades"]) for one in result["brokers"]] == [(175, 2), (5, 1)]
    assert "--tick is '0'" in brokerage.refusal("replay bids.csv --broker fem --tick 0")


def test_replay_says_when_the_next_price_is_a_probe(brokerage):
    command = "replay bids.csv --broker bracket --broker fem"
    assert [one["probe"] for one in brokerage.json(command)["brokers"]] == [True, False]
    assert brokerage.run(command).stdout.count("next, as a probe") == 1


def test_a_column_of_answers_gets_a_notice(brokerage):
    for text, noticed in [("1\n0\n0\n1\n", True), ("1\n0\n0.5\n1\n", False)]:
        assert ("look like answers" in brokerage.run("replay - --broker fem", input=text).stderr) == noticed
