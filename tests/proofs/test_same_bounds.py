"""The bounds to which `verify` holds the product are those of proofs/Paper.v.

Each check's note gives the range that it uses, and the value of its formula at one point. Coq derives the theorem on
that range, and encloses the value of the theorem's own bound.
"""

import re

PREAMBLE = """Require Import Reals Interval.Tactic.
From Brokerage Require Import Statements Paper Theorems.
Open Scope R_scope.
"""
UPPER = "forall E B q T, is_law E -> {} B -> (LEAST <= T)%nat -> regret_to E B q T <= bound 0 (INR T)"
LOWER = """forall Seed (coins : mean_on Seed) B T, is_mean coins -> (LEAST <= T)%nat ->
  exists {} /\\ bound 0 (INR T) <= coins (fun seed => regret_to ({}) (B seed) ({}) T)"""
THEOREMS = {
    "1": ("1 / 2 + PI / 2 * (1 + ln (T - 1))", UPPER.format("continuity (cdf E) -> follows_median")),
    "2": ("tilt_constant * ln T",
          "forall U, is_uniform U -> " + LOWER.format("e, 0 <= e <= 1", "tilt U e", "(5 - 2 * e) / 8")),
    "4": ("tilt_constant / 2 * ln (M * T)",
          "forall M T, LEAST_M <= M -> LEAST * log2 M <= INR T -> two_bit_lower_bound M T (bound M (INR T))"),
    "5": ("sqrt T / 26", LOWER.format("e q, is_law (four_atoms e)", "four_atoms e", "q")),
    "6": ("1 + 4 * sqrt PI * sqrt (T - 1)", UPPER.format("maximises psi")),
    "7": ("T / 4", "forall T, (LEAST <= T)%nat -> two_bit_lower_bound (2 ^ T) T (bound 0 (INR T))"),
}
NOTE = (r"Coq proves (\w+) for \$T\\ge(\d+)(?:\\log_2M\$ and \$M\\ge(\d+))?\$\. "
        r"At \$T=(\d+)\$(?: and \$M=(\d+)\$)? its bound is (\d+\.\d+)")


def test_coq_confirms_the_range_and_the_formula_of_each_check(root, run, brokerage, tmp_path):
    script = PREAMBLE
    claims = {claim["id"]: claim["checks"] for claim in brokerage.json(["verify", *THEOREMS])["claims"]}
    for number, (formula, statement) in THEOREMS.items():
        [note] = [check["note"] for check in claims[f"theorem-{number}"] if check["id"] == "within-the-proved-bound"]
        name, least, least_m, horizon, m, value = re.match(NOTE, note).groups("")
        script += f"""Module Theorem{number}.
Definition bound (M T : R) : R := {formula}.
Goal {statement.replace("LEAST_M", least_m).replace("LEAST", least)}. Proof. apply {name}_holds. Qed.
Goal Rabs (bound {m or 0} {horizon} - {value}) <= 1e-12.
Proof. unfold bound, tilt_constant. interval with (i_prec 70). Qed.
End Theorem{number}.
"""
    (tmp_path / "Bounds.v").write_text(script)
    run("coqc", "-R", root / "build/proofs", "Brokerage", "Bounds.v", cwd=tmp_path)
