"""The guard reads the reports of newer versions too. printed/ has what Coq 8.20.1 and Rocq 9.2 wrote.

A summary is from `coqchk -o`, a theorem from `Print Assumptions`, and located.txt from `Locate`.
"""

from pathlib import Path

import pytest

from scripts.proof_guard.assumptions import SHORT_NAMES, axioms_in_summary, check_theorem, is_allowed

LIBRARY = {"8.20.1": "Coq", "9.2": "Stdlib"}
pytestmark = pytest.mark.parametrize("version", LIBRARY)


def printed(version, name):
    return (Path(__file__).parent / "printed" / version / f"{name}.txt").read_text()


def test_a_sound_summary_gives_its_axioms(version):
    assert axioms_in_summary(printed(version, "summary")) == [
        f"{LIBRARY[version]}.Logic.Classical_Prop.classic",
        f"{LIBRARY[version]}.Logic.FunctionalExtensionality.functional_extensionality_dep"]


@pytest.mark.parametrize("name, old, new, message", [
    ("summary-rewrite-rules", "", "", "axiom: B.s"),
    ("summary-rewrite-rules", "B.s", "<none>", "turn off"),
    ("summary-impredicative", "", "", "turn off"),
    ("summary", "Classical_Prop.classic", "Epsilon.epsilon_statement", "axiom: .*epsilon_statement"),
    ("summary", "Axioms:\n    ", "Axioms:\n    Brokerage.", "axiom: Brokerage"),
    ("summary", "* Axioms:", "* Something new: <none>\n* Axioms:", "unknown form"),
    ("summary", "* Axioms:", "* Parameters:", "unknown form"),
    ("summary", "* Inductives whose positivity is assumed: <none>", "", "unknown form"),
    ("summary", "CONTEXT SUMMARY", "", "unknown form")])
def test_any_other_summary_is_refused(version, name, old, new, message):
    with pytest.raises(SystemExit, match=message):
        axioms_in_summary(printed(version, name).replace(old, new))


def test_a_theorem_may_use_each_allowed_axiom_and_no_other(version):
    check_theorem("it", printed(version, "theorem"), SHORT_NAMES)
    for axiom in SHORT_NAMES:
        with pytest.raises(SystemExit, match=f"allowed axioms:\n  {axiom} : [^\n]*$"):
            check_theorem("it", printed(version, "theorem"), [other for other in SHORT_NAMES if other != axiom])


@pytest.mark.parametrize("name, old, new, message", [
    ("theorem-rewrite-rules", "s : nat", "Classical_Prop.classic : nat", "Rewrite rules are allowed"),
    ("theorem-impredicative", "", "", "no list of the axioms"),
    ("theorem-unguarded", "", "", "loop is assumed to be guarded"),
    ("theorem-unguarded", "loop is", "Classical_Prop.classic is", "classic is assumed to be guarded"),
    ("theorem", "Axioms:", "Axioms:\nSomething new", "Something new"),
    ("theorem", "Axioms:", "Closed under the global context", "no list of the axioms")])
def test_any_other_line_about_a_theorem_is_refused(version, name, old, new, message):
    with pytest.raises(SystemExit, match=message):
        check_theorem("it", printed(version, name).replace(old, new), SHORT_NAMES)


def test_a_short_name_counts_only_where_it_stands_for_the_librarys_axiom(version):
    located = printed(version, "located")
    assert is_allowed(located)
    assert not is_allowed(f"Constant Brokerage.Classical_Prop.classic\n{located}")
    assert not is_allowed("No term of suffix Classical_Prop.classic")
