"""What `make proofs` refuses. The proofs here are tiny, and need no real numbers."""

import json
import os
import subprocess

import pytest


@pytest.fixture
def check(root, tmp_path):
    def checked(proof):
        (tmp_path / "proofs").mkdir(exist_ok=True)
        listing = json.dumps([{"name": "it", "file": "Proof.v", "statement": "goal two"}])
        for name, text in {"Statements.v": "Definition goal (n : nat) := n + n = 4.", "theorems.json": listing,
                           "Brokers.v": "Definition two := 2.",
                           "Proof.v": f"From Brokerage Require Import Statements Brokers.\n{proof}"}.items():
            (tmp_path / "proofs" / name).write_text(text + "\n")
        return subprocess.run([root / "scripts/python.sh", "matplotlib", "-m", "scripts.check_proofs"], cwd=tmp_path,
                              env=os.environ | {"PYTHONPATH": str(root)}, capture_output=True, text=True)
    return checked


SOUND = "Theorem it : goal two. Proof. reflexivity. Qed. "


def test_a_sound_proof_is_recorded_until_it_fails(check, tmp_path):
    assert check(SOUND).stdout.endswith("Proved: it : goal two\n")
    assert json.loads((tmp_path / "results/proofs.json").read_text())["axioms"] == []
    assert check("").returncode == 1
    assert not (tmp_path / "results/proofs.json").exists()


@pytest.mark.parametrize("proof, message", [
    ("Theorem it : goal two. Admitted.", "axiom: Brokerage.Proof.it"),
    (SOUND + "Lemma unused : False. Admitted.", "axiom: Brokerage.Proof.unused"),
    (SOUND + "Axiom classic : False.", "axiom: Brokerage.Proof.classic"),
    (SOUND + "Require Import Eqdep.", "axiom: Coq.Logic.Eqdep.Eq_rect_eq.eq_rect_eq"),
    (SOUND + "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "turn off"),
    ("Theorem it : False -> goal two. Proof. reflexivity. Qed.", "expected to have type"),
    ("Definition goal (n : nat) := True. Theorem it : goal two. Proof. exact I. Qed.", "expected to have type")])
def test_anything_less_is_refused(check, tmp_path, proof, message):
    done = check(proof)
    assert done.returncode == 1 and message in " ".join(done.stderr.split())
    assert not (tmp_path / "results/proofs.json").exists()
