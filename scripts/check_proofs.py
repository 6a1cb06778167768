"""Compiles the Coq proofs, checks them again with coqchk, and records what was checked for the report."""

import argparse
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from figures.report.proofs import fingerprint, theorems_in
from figures.results import write_atomically

# Those of the standard library's real numbers, and classical logic.
ALLOWED_AXIOMS = {"Coq.Reals.ClassicalDedekindReals.sig_forall_dec", "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
                  "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
                  "Coq.Logic.Classical_Prop.classic"}
SOUND_CONTEXT = {"Theory": "Set is predicative", "Constants/Inductives relying on type-in-type": "<none>",
                 "Constants/Inductives relying on unsafe (co)fixpoints": "<none>",
                 "Inductives whose positivity is assumed": "<none>"}


def run(folder: Path, *command: str) -> str:
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}\nThe proofs do not pass {command[0]}.")
    return done.stdout


def seal(source: Path) -> str:
    """A file that compiles only if each theorem has its listed statement, as read with the trusted files alone."""
    notations = re.findall(r"^Require Import .*", (source / "Statements.v").read_text(encoding="utf-8"), re.MULTILINE)
    lines = [" ".join([*notations, "From Brokerage Require Import Statements Brokers."])]
    for theorem in theorems_in(source):
        module = Path(theorem["file"]).stem
        lines.insert(1, f"Definition claim_{theorem['name']} : Prop := {theorem['statement']}.")
        lines += [f"From Brokerage Require {module}.",
                  f"Definition sealed_{theorem['name']} : claim_{theorem['name']} := {module}.{theorem['name']}."]
    return "\n".join(lines) + "\n"


def compile_all(source: Path, build: Path, jobs: int) -> list[str]:
    """Returns the modules. Nothing is kept from an earlier build."""
    shutil.rmtree(build, ignore_errors=True)
    shutil.copytree(source, build, ignore=shutil.ignore_patterns("*.vo*", "*.glob", ".*"))
    (build / "Seal.v").write_text(seal(source), encoding="utf-8")
    files = sorted(path.relative_to(build) for path in build.rglob("*.v"))
    run(build, "coq_makefile", "-R", ".", "Brokerage", *map(str, files), "-o", "Makefile")
    run(build, "make", f"-j{jobs}")
    return [".".join(["Brokerage", *file.with_suffix("").parts]) for file in files]


def axioms_of(build: Path, modules: list[str]) -> list[str]:
    """coqchk lists an admitted lemma as an axiom."""
    summary = run(build, "coqchk", "-silent", "-o", "-R", ".", "Brokerage", *modules)
    context = {title: text.strip() for title, text in re.findall(r"^\* ([^:]+):([^*]*)", summary, re.MULTILINE)}
    axioms = set(context.pop("Axioms").split()) - {"<none>"}
    if axioms - ALLOWED_AXIOMS:
        sys.exit(f"Admitted, or assumed as an axiom: {', '.join(sorted(axioms - ALLOWED_AXIOMS))}")
    if context != SOUND_CONTEXT:
        sys.exit(f"{summary}\nThe proofs turn off one of Coq's checks.")
    return sorted(axioms)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    jobs = parser.parse_args().jobs
    source, build, record = Path("proofs"), Path("build/proofs"), Path("results/proofs.json")
    record.unlink(missing_ok=True)
    checked = fingerprint(source)
    print("Compiling the proofs", flush=True)
    modules = compile_all(source, build, jobs)
    print("Checking them again with coqchk, along with Coq's own library", flush=True)
    axioms = axioms_of(build, modules)
    coq = run(build, "coqc", "--print-version").split()[0]
    write_atomically(record, (json.dumps({"coq": coq, "axioms": axioms, "sha256": checked}, indent=2) + "\n").encode())
    for theorem in theorems_in(source):
        print(f"Proved: {theorem['name']} : {theorem['statement']}")


if __name__ == "__main__":
    main()
