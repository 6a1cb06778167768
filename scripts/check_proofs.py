"""Compiles the Coq proofs, checks them again with coqchk, and records what was checked for the report."""

import argparse
import json
import shutil
import sys
from pathlib import Path

from figures.report.proofs import fingerprint, theorems_in
from figures.results import write_atomically
from scripts.proof_guard import layout, seal
from scripts.proof_guard.assumptions import axioms_in_summary
from scripts.proof_guard.commands import run
from scripts.proof_guard.layout import CLAIMS, LOAD_PATH, SEAL, TRUSTED, module_of


def copy(files: list[Path], source: Path, build: Path) -> None:
    for file in files:
        (build / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / file, build / file)


def compile_all(files: list[Path], source: Path, build: Path, jobs: int) -> None:
    """The trusted files come first, and alone. Nothing is kept from an earlier build, and only .v files are copied."""
    if build.exists():
        shutil.rmtree(build)
    copy(TRUSTED, source, build)
    layout.check_libraries(source, files, seal.compile_claims(source, build))
    proofs = [file for file in files if file not in TRUSTED]
    copy(proofs, source, build)
    run(build, "makefile", *LOAD_PATH, *map(str, proofs), "-o", "Makefile")
    run(build, "make", f"-j{jobs}")
    seal.compile_seal(source, build)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    jobs = parser.parse_args().jobs
    source, build, record = Path("proofs"), Path("build/proofs"), Path("results/proofs.json")
    record.unlink(missing_ok=True)
    files = layout.files_in(source)
    layout.check_trusted(source, files)
    for theorem in theorems_in(source):
        if Path(theorem["file"]) not in files:
            sys.exit(f"{source}/theorems.json names the file {theorem['file']}, which is not in {source}/.")
    checked = fingerprint(source)
    print("Compiling the proofs", flush=True)
    compile_all(files, source, build, jobs)
    print("Checking them again with coqchk, along with Coq's own library", flush=True)
    modules = map(module_of, [*files, CLAIMS, SEAL])
    axioms = axioms_in_summary(run(build, "check", "-silent", "-o", *LOAD_PATH, *modules))
    coq = run(build, "compile", "--print-version").split()[0]
    write_atomically(record, (json.dumps({"coq": coq, "axioms": axioms, "sha256": checked}, indent=2) + "\n").encode())
    for theorem in theorems_in(source):
        print(f"Proved: {theorem['name']} : {theorem['statement']}")


if __name__ == "__main__":
    main()
