"""Markets that change, on the command line."""

import csv

import pytest

SWITCH = "switch(uniform:0,1/2; uniform:1/2,1; every=3)"
SWEEP = f"""
[[experiment]]
name = "drift"
brokers = ["track", "recent", "window:5", "nudge:0.05"]
markets = ["{SWITCH}", "slide(uniform:0,1/2; by=0.3)", "phases(beta:2,5; four-atoms:0; rounds=20,1)"]
horizons = [50]
runs = 9
"""


def test_market_describes_each_law(brokerage):
    described = brokerage.json(["market", "slide(uniform:0,1/4; by=1/2)", "--price", "5/8"])
    assert (described["lipschitz"], described["best_price"]) == (4, None)
    assert [(law["best_price"], law["reward"]) for law in described["laws"]] == [(0.125, 0), (0.625, 0.5)]
    assert brokerage.json(["market", "switch(uniform; four-atoms:0; every=1)"])["regularity"] == "general"


def test_threads_and_resuming_change_no_byte_and_a_row_equals_simulate(brokerage, tmp_path):
    (tmp_path / "s.toml").write_text(SWEEP)
    brokerage.json("sweep s.toml --out one --threads 1", cwd=tmp_path)
    brokerage.json("sweep s.toml --out two --threads 2", cwd=tmp_path)
    for cell in sorted(tmp_path.glob("two/.cells/*.cell"))[::2]:
        cell.unlink()
    brokerage.json("sweep s.toml --out two", cwd=tmp_path)
    assert (tmp_path / "one/drift.csv").read_bytes() == (tmp_path / "two/drift.csv").read_bytes()
    rows = list(csv.DictReader((tmp_path / "one/drift.csv").open()))
    assert len({row["regret"] for row in rows}) == 12 and rows[0]["market"] == SWITCH
    for row in rows:
        alone = brokerage.json(["simulate"] + [f"--{key}={row[key]}" for key in list(row)[:5]])
        assert all((float(row[key]) if row[key] else None) == alone[key] for key in ["regret", "bound"])


def test_the_files_of_a_setting_share_one_range(brokerage, tmp_path):
    (tmp_path / "a.csv").write_text("bid\n10\n20\n")
    (tmp_path / "b.csv").write_text("bid\n30\n50\n")
    spec = "switch(file:a.csv; file:b.csv; every=2)"
    described = brokerage.json(["market", spec, "--column", "bid"], cwd=tmp_path)
    assert described["range"] == [10, 50] and [law["best_value"] for law in described["laws"]] == [10, 30]
    assert [read["file"] for read in described["all_read"]] == ["a.csv", "b.csv"]
    played = brokerage.json(["simulate", "--broker", "fixed-at:20", "--market", spec, "--horizon", "7"], cwd=tmp_path)
    assert played["regret"] == 3 * 0.75


@pytest.mark.parametrize("command, spec, named", [
    ("exact", SWITCH, "no single law"),
    ("simulate", "switch(uniform, beta:2,5, every=3)", "switch(A; B; ...; every=P)"),
    ("simulate", "slide(uniform:0,1/2; 0.3)", "slide(A; by=D)"),
    ("simulate", "slide(uniform:0,1/2; by=0.6)", "from 0 to 0.5"),
    ("simulate", "switch(uniform; bta:2,5; every=3)", "did you mean 'beta'"),
])
def test_bad_input(brokerage, command, spec, named):
    assert named in brokerage.refusal([command, "--broker", "fem", "--market", spec, "--horizon", "9"])


def test_on_drifting_prices_the_caution_names_the_brokers_that_follow_them(brokerage, tmp_path):
    (tmp_path / "rising.csv").write_text("".join(f"{100 + day / 10 + day * 7 % 11:.1f}\n" for day in range(2000)))
    brokers = "--broker fem --broker recent --broker window:20 --broker track --broker nudge:0.01"
    played = brokerage.json(f"replay rising.csv {brokers}", cwd=tmp_path)
    still, *following = (score["trades"] for score in played["brokers"])
    assert min(following) > 2 * max(still, played["best_trades"])
    assert all(word in played["cautions"][-1] for word in ["recent", "track", "--shuffle"])
