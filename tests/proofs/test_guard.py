"""What `make proofs` refuses. The proofs here are tiny, and need no real numbers."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from scripts import check_proofs
from scripts.proof_guard import commands

IMPORTS = "From Brokerage Require Import Statements Brokers Paper. "
SOUND = "Theorem it : goal two. Proof. reflexivity. Qed. "
PROJECT = {"Statements.v": "Definition goal (n : nat) := n + n = 4.", "Brokers.v": "Definition two := 2.",
           "Paper.v": "Definition three := 3.", "Proof.v": IMPORTS + SOUND}
RECORD = Path("results/proofs.json")


def write(files, statement="goal two", proved_in="Proof.v"):
    listing = json.dumps([{"name": "it", "file": proved_in, "statement": statement}])
    for name, text in (PROJECT | files | {"theorems.json": listing}).items():
        Path("proofs", name).parent.mkdir(parents=True, exist_ok=True)
        Path("proofs", name).write_text(text + "\n")


def check():
    check_proofs.main()
    return json.loads(RECORD.read_text())


def refusal():
    with pytest.raises(SystemExit) as stop:
        check()
    assert not RECORD.exists()
    return " ".join(stop.value.code.split())


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["check_proofs"])


def test_a_sound_proof_is_recorded_until_it_fails(capsys):
    write({"Paper.v": "Definition four := 4.", "Proof.v": "", "deep/Down.v": IMPORTS + SOUND},
          "two + two = four", proved_in="deep/Down.v")
    record = check()
    assert capsys.readouterr().out.endswith("Proved: it : two + two = four\n")
    assert list(record) == ["coq", "axioms", "sha256"] and record["axioms"] == []
    Path("proofs/deep/Down.v").write_text("")
    assert "it was not found" in refusal()


@pytest.mark.parametrize("proof, message", [
    ("Theorem it : goal two. Admitted.", "it rests on more than the allowed axioms: Proof.it :"),
    (SOUND + "Lemma unused : False. Admitted.", "axiom: Brokerage.Proof.unused"),
    (SOUND + "Axiom classic : False.", "axiom: Brokerage.Proof.classic"),
    (SOUND + "Require Import Eqdep.", ".Logic.Eqdep.Eq_rect_eq.eq_rect_eq"),
    (SOUND + "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "turn off"),
    ("Theorem it : False -> goal two. Proof. reflexivity. Qed.", "expected to have type")])
def test_anything_less_is_refused(proof, message):
    write({"Proof.v": IMPORTS + proof})
    assert message in refusal()


LOOP = "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking. Definition f := loop 0."


@pytest.mark.parametrize("hidden, after, message", [
    (LOOP, "", "loop is assumed to be guarded"),
    (LOOP, "Global Set Printing Depth 1. Global Set Printing Width 3.", "loop is assumed to be guarded"),
    ("Unset Positivity Checking. Inductive bad := C : (bad -> False) -> bad. Set Positivity Checking. "
     "Definition no b : False := match b with C g => g b end. Definition f := no (C no).", "",
     "bad is assumed to be positive"),
    ("Unset Universe Checking. Definition T := Type. "
     "Definition f : False := Hurkens.TypeNeqSmallType.paradox (T : T) eq_refl. Set Universe Checking.", "",
     "T relies on an unsafe hierarchy"),
    ("Module Classical_Prop. Axiom classic : False. End Classical_Prop. Definition f := Classical_Prop.classic.", "",
     "Proof.M.Classical_Prop.classic : False")], ids=["guard", "printing", "positivity", "universes", "axiom"])
def test_a_signature_hides_nothing(hidden, after, message):
    write({"Proof.v": f"{IMPORTS} Require Hurkens. Module Type S. Parameter f : False. End S. Module M : S. {hidden} "
                      f"End M. Theorem it : goal three. Proof. destruct M.f. Qed. {after}",
           "Brokers.v": "Definition three := 3."}, "goal three")
    assert message in refusal()


def test_an_axiom_is_not_allowed_for_its_short_name():
    write({"Classical_Prop.v": "Axiom classic : False.",
           "Proof.v": IMPORTS + "From Brokerage Require Classical_Prop. "
                                "Theorem it : goal 3. Proof. destruct Classical_Prop.classic. Qed."}, "goal 3")
    assert "it rests on more than the allowed axioms: Classical_Prop.classic : False" in refusal()


@pytest.mark.parametrize("proof", [
    "Definition goal (n : nat) := True. Theorem it : goal 3. Proof. exact I. Qed.",
    "Global Notation goal := (fun _ : nat => True). Theorem it : goal 3. Proof. exact I. Qed.",
    "Module Brokerage. Module Claims. Definition claim_it := True. End Claims. End Brokerage. Definition it := I."])
def test_a_proof_cannot_give_the_statement_another_meaning(proof):
    write({"Proof.v": IMPORTS + proof}, "goal 3")
    assert "expected to have type" in refusal()


@pytest.mark.parametrize("leak", [
    "Axiom no : forall P : Prop, P. Definition up (_ : unit) := no (goal 3). #[global] Coercion up : unit >-> goal.",
    "Global Set Program Mode.", "Global Unset Universe Checking."], ids=["coercion", "program", "universes"])
def test_nothing_that_leaks_from_a_proof_bridges_the_gap(leak):
    write({"Proof.v": f"{IMPORTS} Definition it := tt. {leak}"}, "goal 3")
    assert "Seal.v" in refusal()


@pytest.mark.parametrize("library, file", [("Reals", "common/Reals.v"), ("List", "List.v")])
def test_no_file_stands_in_for_a_library(library, file):
    """With the real library, the statement is false."""
    goal, stand_in = {"Reals": ("R0 = R1", "Definition R0 := 0. Definition R1 := 0."),
                      "List": ("seq 0 1 = nil", "Definition seq (_ _ : nat) := @nil nat.")}[library]
    write({"Statements.v": f"Require Import {library}.\nDefinition goal (n : nat) := {goal}.", file: stand_in})
    assert f"proofs/{file} has the name of the library" in refusal()


def test_nor_does_a_library_from_elsewhere(tmp_path, monkeypatch):
    Path("elsewhere").mkdir()
    Path("elsewhere/Extra.v").write_text("Definition two := 2.\n")
    commands.run(Path("elsewhere"), "compile", "Extra.v")
    monkeypatch.setenv("COQPATH", str(tmp_path / "elsewhere"))
    write({"Brokers.v": "Require Export Extra."})
    assert "load Extra, which is not in Coq's standard library" in refusal()


@pytest.mark.parametrize("file, message", [
    ("common/Statements.v", "proofs/common/Statements.v has the name of proofs/Statements.v"),
    ("A/paper.v", "proofs/A/paper.v has the name of proofs/Paper.v"),
    ("common/Proof.v", "proofs/common/Proof.v has the name of proofs/Proof.v"),
    ("Seal.v", "Seal is reserved"), ("common/Claims.v", "Claims is reserved"),
    ("Coq/Logic/Own.v", "Coq is reserved"), ("common/Stdlib/Own.v", "Stdlib is reserved"),
    ("Corelib.v", "Corelib is reserved"), ("Brokerage/Own.v", "Brokerage is reserved"),
    ("Proof copy.v", "'Proof copy' is not a name"), ("Coq.Logic/Own.v", "'Coq.Logic' is not a name")])
def test_each_file_has_a_name_of_its_own(file, message):
    write({file: ""})
    assert message in refusal()


@pytest.mark.parametrize("link, target", [("Linked.v", "../outside/Own.v"), ("linked", "../outside")])
def test_a_link_is_refused(link, target):
    write({"../outside/Own.v": ""})
    Path("proofs", link).symlink_to(target)
    assert f"proofs/{link} is a symbolic link" in refusal()


@pytest.mark.parametrize("brokers, message", [
    ("From Brokerage Require Export Helper.", "The trusted files do not compile by themselves"),
    ('Load "../../proofs/Helper.v".', "proofs/Brokers.v is trusted, and so may not use Load")])
def test_a_trusted_file_reads_no_other(brokers, message):
    write({"Brokers.v": brokers, "Helper.v": "Definition two := 2."})
    assert message in refusal()


def test_only_the_sources_reach_the_build():
    """Neither a compiled file, old or planted, nor a makefile that Coq's own would include."""
    write({"Proof.v": IMPORTS + "From Brokerage Require Gone. " + SOUND, "Gone.v": "",
           "Makefile.local": "$(error included)"})
    commands.run(Path("proofs"), "compile", "-R", ".", "Brokerage", "Gone.v")
    Path("proofs/Gone.v").unlink()
    Path("build/proofs").mkdir(parents=True)
    Path("build/proofs/Gone.vo").write_bytes(Path("proofs/Gone.vo").read_bytes())
    assert "library Gone is required from root Brokerage and has not been found" in refusal()


def test_a_theorem_lies_in_one_of_the_files():
    write({}, proved_in="Missing.v")
    assert "proofs/theorems.json names the file Missing.v" in refusal()


def test_without_coq_the_script_says_so(root, tmp_path):
    write({})
    done = subprocess.run([sys.executable, "-B", "-m", "scripts.check_proofs"], capture_output=True, text=True,
                          env=os.environ | {"PYTHONPATH": str(root), "PATH": str(tmp_path)})
    assert (done.returncode, done.stderr) == (1, "Neither coqc nor rocq is on the PATH.\n")


def test_rocq_serves_where_the_older_commands_are_missing(tmp_path, monkeypatch):
    Path("rocq").write_text('#!/bin/sh\necho "rocq $*"\n')
    Path("rocq").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert commands.run(tmp_path, "check", "-o") == "rocq check -o\n"
