"""Reads what Coq says that the proofs assume, and refuses every line that is not known to be harmless.

Two reports are needed. That of coqchk covers every file, but misses a check that is turned off behind a module
signature. `Print Assumptions` sees through signatures, but covers only what one theorem uses.
"""

import re
import sys

# Those of the standard library's real numbers, and classical logic.
AXIOMS = ["Reals.ClassicalDedekindReals.sig_forall_dec", "Reals.ClassicalDedekindReals.sig_not_dec",
          "Logic.FunctionalExtensionality.functional_extensionality_dep", "Logic.Classical_Prop.classic"]
FULL_NAMES = {f"{root}.{axiom}" for root in ("Coq", "Stdlib") for axiom in AXIOMS}
# As `Print Assumptions` writes them where nothing is imported.
SHORT_NAMES = [axiom.partition(".")[2] for axiom in AXIOMS]

SOUND_CONTEXT = {"* Theory: Set is predicative", "* Constants/Inductives relying on type-in-type: <none>",
                 "* Constants/Inductives relying on unsafe (co)fixpoints: <none>",
                 "* Inductives whose positivity is assumed: <none>"}
SINCE_8_20 = {"* Theory: Rewrite rules are not allowed"}


def entries(printed: str) -> list[str]:
    """Each begins in the first column, and goes on through the indented lines."""
    return [" ".join(entry.split()) for entry in re.split(r"\n(?=\S)", printed) if entry.strip()]


def axioms_in_summary(summary: str) -> list[str]:
    """From the output of `coqchk -o`, which lists an admitted lemma as an axiom. Warnings may precede its title."""
    found = set(entries(summary.partition("CONTEXT SUMMARY\n===============\n")[2]))
    listed = {entry for entry in found if entry.startswith("* Axioms: ")}
    axioms = {name for entry in listed for name in entry.split()[2:]} - {"<none>"}
    if axioms - FULL_NAMES:
        sys.exit(f"Admitted, or assumed as an axiom: {', '.join(sorted(axioms - FULL_NAMES))}")
    if not listed or found - listed - SINCE_8_20 != SOUND_CONTEXT:
        sys.exit(f"{summary}\nThe proofs turn off one of Coq's checks, or this summary has an unknown form.")
    return sorted(axioms)


def is_allowed(located: str) -> bool:
    """From the output of `Locate`, which begins with what a short name stands for."""
    return any(located.split()[:2] == ["Constant", name] for name in FULL_NAMES)


def check_theorem(name: str, printed: str, allowed: list[str]) -> None:
    """From the output of `Print Assumptions`. `allowed` has the short names that stand for allowed axioms."""
    found = entries(printed)
    if found == ["Closed under the global context"]:
        return
    if len(found) < 2 or found[0] != "Axioms:":
        sys.exit(f"{printed}\nThis is no list of the axioms of {name}.")
    if others := [entry for entry in found[1:] if not entry.startswith(tuple(f"{axiom} : " for axiom in allowed))]:
        sys.exit("\n  ".join([f"{name} rests on more than the allowed axioms:", *others]))
