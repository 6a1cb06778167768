"""What a newcomer types."""

import re

import pytest


def test_the_bare_command_prints_the_help_and_its_examples_run(brokerage, root, tmp_path):
    done = brokerage.run([])
    assert (done.returncode, done.stdout, done.stderr) == (0, brokerage.run("--help").stdout, "")
    examples = re.findall("Example: brokerage (.*)", done.stdout)
    (tmp_path / "bids.csv").write_bytes((root / "examples/synthetic-bids.csv").read_bytes())
    assert [brokerage.run(example, cwd=tmp_path).returncode for example in examples] == [0, 0, 0, 0]


@pytest.mark.parametrize("typed, meant", [
    ("--broker FEM --market Uniform --horizon 10^4", "--broker fem --market uniform --horizon 10000"),
    ("--broker Fixed:1/3 --market 0.5*BETA:2,1+0.5*Tilt:1E-1 --horizon 2**5",
     "--broker fixed:1/3 --market 0.5*beta:2,1+0.5*tilt:1E-1 --horizon 32"),
])
def test_any_case_and_powers(brokerage, typed, meant):
    assert brokerage.json(f"simulate {typed}") == brokerage.json(f"simulate {meant}")


@pytest.mark.parametrize("horizon", ["10^", "^4", "10^-1", "10^0.5", "-10^2", "10^999999999", "2^3^2", "10^13"])
def test_a_bad_power(brokerage, horizon):
    assert f"'{horizon}'" in brokerage.refusal(f"simulate --broker fem --market uniform --horizon={horizon}")


@pytest.mark.parametrize("words", [["7"], ["Theorem 7"], ["theorem", "7"], ["THM7"], ["theorem_7", "7"]])
def test_a_claim_by_any_name(brokerage, words):
    assert [claim["id"] for claim in brokerage.json(["verify", *words])["claims"]] == ["theorem-7"]


@pytest.mark.parametrize("arguments, meant", [
    ("simulate --broker fme --market uniform --horizon 5", "fem"),
    ("simulate --broker fem --market unifrom --horizon 5", "uniform"),
    ("simulate --broker fem --market uniform --horizon 5 --sede 2", "--seed"),
    ("verify optimal-rat", "optimal-rate"),
    ("simualte", "simulate"),
    ("simulate --broker ucb --market uniform --horizon 5", None),
    ("verify theorem-8", None),
])
def test_a_slip_gets_a_suggestion(brokerage, arguments, meant):
    assert re.findall(r"did you mean '(.*)'\?", brokerage.refusal(arguments)) == ([meant] if meant else [])


def test_several_brokers_side_by_side(brokerage):
    setting = "simulate --market beta:2,1 --horizon 1000"
    alone = [brokerage.json(f"{setting} --broker {broker}") for broker in ["mbs", "bracket"]]
    both = f"{setting} --broker mbs --broker bracket"
    assert brokerage.json(both) == alone[0] | {"brokers": alone[0]["brokers"] + alone[1]["brokers"]}
    rows = [line.split()[:2] for line in brokerage.run(both).stdout.splitlines()[-2:]]
    assert rows == [[one["broker"], f"{one['regret']:.6g}"] for one in alone]
    assert "cannot resolve" in brokerage.refusal("simulate --broker mbs --broker fem --market needle:99,1 --horizon 5")


def test_verify_prints_text_and_its_json_keeps_the_tex(brokerage):
    """tests/install reads every claim so."""
    text = brokerage.run("verify psi theorem-5").stdout
    assert "\\" not in text and "$" not in text and "Bayes regret ≥ (√T)/26, T ≥ 16" in text
    assert r"\mathbb E" in brokerage.json("verify psi")["claims"][0]["checks"][0]["statement"]
