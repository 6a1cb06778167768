"""Markets with features, on the command line."""

import csv

import pytest

LINEAR = "linear(uniform:0,1/4; base=1/4; slopes=1/2,-1/8)"


def test_market_counts_the_features_and_describes_the_extreme_laws(brokerage):
    described = brokerage.json(["market", LINEAR, "--price", "3/4"])
    assert (described["features"], described["lipschitz"], described["best_price"]) == (2, 4, None)
    assert [(law["best_price"], law["reward"]) for law in described["laws"]] == [(0.125, 0), (0.75, 0.5)]


def test_the_brokers_that_see_the_features_lose_far_less_than_blind_ones(brokerage):
    brokers = [f"--broker={name}" for name in ["filter", "regress", "bracket", "fem"]]
    played = brokerage.json(["simulate", *brokers, "--market", LINEAR, "--horizon", "2000", "--runs", "4"])["brokers"]
    regrets = [each["regret"] for each in played]
    assert 20 * max(regrets[:2]) < min(regrets[2:])
    assert [each["bound"] for each in played] == [None] * 4


def test_a_sweep_equals_simulate_on_any_number_of_threads(brokerage, tmp_path):
    (tmp_path / "s.toml").write_text(f'[[experiment]]\nname = "s"\nbrokers = ["filter", "regress"]\n'
                                     f'markets = ["{LINEAR}", "beta:2,5"]\nhorizons = [50]\nruns = 9\n')
    brokerage.json("sweep s.toml --out out --threads 2", cwd=tmp_path)
    rows = list(csv.DictReader((tmp_path / "out/s.csv").open()))
    assert len({row["regret"] for row in rows}) == 4
    for row in rows:
        alone = brokerage.json(["simulate", "--threads=1"] + [f"--{key}={row[key]}" for key in list(row)[:5]])
        assert float(row["regret"]) == alone["regret"]


def test_list_says_that_their_regrets_are_not_proved(brokerage):
    summaries = {broker["name"]: broker["summary"] for broker in brokerage.json("list")["brokers"]}
    assert all("measured, not proved" in summaries[name] for name in ["filter", "regress"])


@pytest.mark.parametrize("command, spec, named", [
    ("exact", LINEAR, "no single law"),
    ("simulate", "linear(uniform:0,1/4; 0.25; 0.5)", "linear(NOISE; base=B; slopes=S1,S2,...)"),
    ("simulate", "linear(uniform:0,1/4; base=0.1; slopes=0.5)", "from -0.025 to 0.725"),
    ("simulate", "linear(uniform:0,1/4; base=0.2; slopes=0.1 0.2)", "a slope"),
])
def test_bad_input(brokerage, command, spec, named):
    assert named in brokerage.refusal([command, "--broker", "regress", "--market", spec, "--horizon", "9"])
