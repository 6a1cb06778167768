"""The two Coq files that hold each theorem to the statement that theorems.json lists for it.

Claims.v reads the statements, and is compiled before any proof is in the folder. Seal.v imports nothing, and gives
each claim its proof by their full names, which no other name can mask.
"""

import re
import sys
from pathlib import Path

from figures.report.proofs import theorems_in
from scripts.proof_guard import assumptions
from scripts.proof_guard.commands import run
from scripts.proof_guard.layout import CLAIMS, LOAD_PATH, ROOT, SEAL, TRUSTED, module_of


def write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def answer(build: Path, name: str) -> str:
    """What the command after `Redirect "name"` printed."""
    return (build / f"{name}.out").read_text(encoding="utf-8")


def compile_claims(source: Path, build: Path) -> list[str]:
    """With the trusted files, which must be alone in `build`. Returns the libraries that they load."""
    notations = re.findall(r"^Require Import .*", (build / TRUSTED[0]).read_text(encoding="utf-8"), re.MULTILINE)
    write_lines(build / CLAIMS, [
        *notations, f"From {ROOT} Require Import {' '.join(file.stem for file in TRUSTED)}.",
        *(f"Definition claim_{theorem['name']} : Prop := ({theorem['statement']})." for theorem in theorems_in(source)),
        'Redirect "libraries" Print Libraries.'])
    for file in [*TRUSTED, CLAIMS]:
        run(build, "compile", *LOAD_PATH, str(file), failure="The trusted files do not compile by themselves")
    loaded = answer(build, "libraries").partition("Loaded library files:")[2].split()
    if module_of(TRUSTED[0]) not in loaded:
        sys.exit(f"{answer(build, 'libraries')}\nThis is no list of the libraries that the trusted files load.")
    return loaded


def compile_seal(source: Path, build: Path) -> None:
    """Ends the script unless each theorem proves its claim, from the allowed axioms alone."""
    modules = {theorem["name"]: module_of(Path(theorem["file"])) for theorem in theorems_in(source)}
    claims = module_of(CLAIMS)
    write_lines(build / SEAL, [
        f"Require {' '.join(dict.fromkeys([claims, *modules.values()]))}.",
        "Set Printing Depth 1000. Set Printing Width 120.",  # A proof may have set them for all who require it.
        *(f"Definition sealed_{name} : {claims}.claim_{name} := {module}.{name}." for name, module in modules.items()),
        *(f'Redirect "sealed_{name}" Print Assumptions sealed_{name}.' for name in modules),
        *(f'Redirect "{axiom}" Locate Term {axiom}.' for axiom in assumptions.SHORT_NAMES)])
    run(build, "compile", *LOAD_PATH, str(SEAL), failure="A theorem does not have its listed statement")
    allowed = [axiom for axiom in assumptions.SHORT_NAMES if assumptions.is_allowed(answer(build, axiom))]
    for name in modules:
        assumptions.check_theorem(name, answer(build, f"sealed_{name}"), allowed)
