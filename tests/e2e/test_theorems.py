import pytest

CHECK_KEYS = {"id", "statement", "role", "evidence", "range", "verdict", "expected", "margin", "witness", "source",
              "inputs", "trivial"}


def test_a_refuted_claim_that_is_expected_is_ok(brokerage, root, tmp_path):
    verified = brokerage.json(["verify", "psi", "theorem-5", "--out", str(tmp_path)])
    assert verified["ok"] and (tmp_path / "claims.json").exists()
    assert {claim["id"]: claim["verdict"] for claim in verified["claims"]} == {"psi": "refuted", "theorem-5": "holds"}
    for check in (check for claim in verified["claims"] for check in claim["checks"]):
        assert CHECK_KEYS <= set(check)
        file, line = check["source"].split(":")
        assert f'"{check["id"]}"' in "".join((root / file).read_text().splitlines()[int(line) - 1:][:6])


def test_verify_shows_a_reviewer_the_witness(brokerage):
    assert "witness  four-atoms:0, p = 1/3: left side 11/16" in brokerage.run("verify psi").stdout


@pytest.mark.parametrize("arguments, expected", [
    ("exact --broker mbs --market beta:2,1 --horizon 1000", {"regret": 17.93552766, "error": 0}),
    ("lower-bound tilt --horizon 1000", {"regret": 0.244129315, "regret_revealed_coins": 0.077973655}),
    ("lower-bound four-atoms --epsilon -1/32 --horizon 1024", {"regret": 2.065620729}),
    ("lower-bound search-game --cells 32", {"randomized_misses": 3.279605263, "deterministic_misses": 5}),
    ("lower-bound needle --broker mbs --horizon 1024", {"regret": 512, "depth": 1024}),
])
def test_reference_values(brokerage, arguments, expected):
    output = brokerage.json(arguments)
    assert {key: output[key] for key in expected} == pytest.approx(expected, abs=1e-6)


def test_the_hostile_needle_is_a_market(brokerage):
    needle = brokerage.json("lower-bound needle --broker mbs --horizon 5000")
    assert needle["depth_capped"]
    assert brokerage.json(f"simulate --broker mbs --market {needle['market']} --horizon 5000")["regret"] == 2500


@pytest.mark.parametrize("arguments, named", [
    ("verify theorem-8", "theorem-7"),
    ("lower-bound", "search-game"),
    ("lower-bound four-atoms --epsilon 0.3 --horizon 5", "from -1/4 to 1/4"),
    ("lower-bound search-game --cells 0", "--cells"),
    ("lower-bound needle --broker fem --horizon 5", "2-bit"),
    ("exact --broker fepsi --market four-atoms:0 --horizon 1e9", "simulate"),
])
def test_bad_input(brokerage, arguments, named):
    assert named in brokerage.refusal(arguments)


def test_the_sharp_constant(brokerage):
    bounds = brokerage.json("sharp-constant --horizon 1e6")
    assert 0.9 * bounds["upper_slope"] < bounds["lower_slope"] < 0.25 < bounds["upper_slope"]
    assert bounds["lower_slope"] == pytest.approx(0.234, abs=1e-3)
    assert brokerage.json("sharp-constant --horizon 2")["fem_envelope"] == pytest.approx(0.75)
    assert "--tails" in brokerage.refusal("sharp-constant --horizon 9 --tails 1")


@pytest.mark.parametrize("broker, depth", [("backtrack", 100), ("bracket", 100), ("grid-bandit", 52)])
def test_the_needle_against_our_brokers(brokerage, broker, depth):
    needle = brokerage.json(f"lower-bound needle --broker {broker} --horizon 100")
    assert (needle["depth"], needle["regret"]) == (depth, 50)


def test_the_summary_says_whose_the_bound_is(brokerage):
    summary = brokerage.run("simulate --broker bracket --market needle:30,5 --horizon 1024").stdout
    assert "539" in summary and "ours, not the paper's" in summary
