"""The brokers of proofs/Brokers.v post the prices of the program's brokers."""

import itertools
import random
import re
import shutil
import textwrap
from decimal import Decimal
from fractions import Fraction

import pytest

from scripts.proof_guard.commands import command_for

PREAMBLE = """Require Import Reals List String Runs.
From Brokerage Require Import Statements Brokers Prices.
Import ListNotations.
Open Scope Z_scope.
Set Printing Depth 10000000.
"""
# Each defines `play`, and proves that it gives the prices of the theorem's broker.
BRACKET = """Definition play bits := Some (bracket_prices (start bracket) bits).
Goal forall bits posted, play bits = Some posted -> prices bracket (start bracket) bits = map value posted.
Proof. intros bits posted [= <-]. apply bracket_prices_are_posted. Qed.
"""
MBS = """Require Import Interval.Tactic.
Definition play := mbs_prices {low} {high} (Build_epoch [] 0 0).
Goal forall T bits posted, Z.of_nat T = {horizon} -> play bits = Some posted ->
  prices (mbs T) (start (mbs T)) bits = map value posted.
Proof.
  intros T bits posted horizon. apply mbs_prices_are_posted; [|easy].
  unfold encloses. rewrite INR_IZR_INZ, horizon. simpl Z.pow. split; interval with (i_prec 100).
Qed.
"""


@pytest.fixture(scope="module")
def coq(root, run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("coq")
    shutil.copy(root / "tests/proofs/Runs.v", folder)
    compiler = [*command_for("compile"), "-R", root / "build/proofs", "Brokerage"]
    run(*compiler, "Runs.v", cwd=folder)

    def changes(broker, horizon, runs):
        low = int(3 * Decimal(horizon).ln() * 2 ** 60)
        play = BRACKET if broker == "bracket" else MBS.format(horizon=horizon, low=low, high=low + 1)
        (folder / "Play.v").write_text(f"{PREAMBLE}{play}\nEval vm_compute in all_changes play ({runs}).\n")
        printed = run(*compiler, "Play.v", cwd=folder).rpartition("= ")[2]
        numbers = iter(map(int, re.findall(r"-?\d+", printed)))
        return {(number, t): Fraction(i, 2 ** d) for number, t, i, d in zip(*[numbers] * 4)}
    return changes


@pytest.fixture(scope="module")
def program(root, run):
    def changes(broker, horizon, runs):
        lines = run(root / "build/tests/post_prices", broker, str(horizon), input="\n".join(runs)).splitlines()
        assert len(lines) == len(runs)
        return {(number, t): Fraction(price) for number, line in enumerate(lines)
                for t, (last, price) in enumerate(itertools.pairwise(["1/2", *line.split()])) if price != last}
    return changes


def seeded_run(seed, rounds, shortest):
    """Stretches in which the ones, or the zeros, lead by anything from nearly all to very little."""
    draw, digits = random.Random(seed), ""
    while len(digits) < rounds:
        scale = draw.randint(0, seed % 5)
        chance = (1 + draw.choice([-0.9, 0.9]) / 2 ** scale) / 2
        for _ in range(shortest * 4 ** scale):
            digits += str(2 * (draw.random() < chance) + (draw.random() < chance))
    return digits[:rounds]


@pytest.mark.parametrize("broker, horizon, rounds", [("bracket", 8, 8), ("mbs", 2, 6), ("mbs", 7, 7)])
def test_on_every_short_run(coq, program, broker, horizon, rounds):
    posted = program(broker, horizon, ["".join(digits) for digits in itertools.product("0123", repeat=rounds)])
    assert len(set(posted.values())) > 1
    assert coq(broker, horizon, f"all_runs {rounds}") == posted


@pytest.mark.parametrize("broker, horizon, stretch", [("bracket", 4000, 8), ("mbs", 4000, 50), ("mbs", 10 ** 12, 160)])
def test_on_seeded_runs(coq, program, broker, horizon, stretch):
    """A stretch is long enough to move the price, as a rule: an epoch of MBS takes 3 ln T rounds or more."""
    runs = [seeded_run(seed, 4000, stretch) for seed in range(15)] + ["00003333" * 100]
    posted = program(broker, horizon, runs)
    assert len(posted) > 20
    typed = ["decode [" + "; ".join(f'"{part}"' for part in textwrap.wrap(run, 200)) + "]%string" for run in runs]
    assert coq(broker, horizon, f"[{'; '.join(typed)}]") == posted
