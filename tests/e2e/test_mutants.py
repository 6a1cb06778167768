"""The faults that `make mutants` would plant. Planting them takes too long for a test."""

import tomllib

from scripts.mutants.draw import drawn_faults, faults_in

SOURCE = """#include <a/b.hpp>
// 1 + 1
std::vector<int>* f(int x2) { return x2 <= 1e-10 ? g("a + 4") : 0.5 * 1'000; }
"""


def test_only_constants_operators_and_comparisons_of_the_code_are_drawn():
    assert [fault.text.splitlines()[-1].split("return ")[1] for fault in faults_in("f.cpp", SOURCE)] == [
        """x2 > 1e-10 ? g("a + 4") : 0.5 * 1'000; }""",
        """x2 <= 1e-10 ? g("a + 4") : 1.0 * 1'000; }""",
        """x2 <= 1e-10 ? g("a + 4") : 0.5 / 1'000; }""",
        """x2 <= 1e-10 ? g("a + 4") : 0.5 * 1001; }"""]


def test_the_plan_fits_the_tree_and_the_seed_fixes_the_draw(root):
    plan = tomllib.loads((root / "tests/mutants.toml").read_text())
    for entry in plan["mutant"]:
        assert (root / entry["file"]).read_text().count(entry["old"]) == 1, entry["name"]
    assert [pattern for pattern in plan["draw"]["files"] if not list(root.glob(pattern))] == []
    first, again, other = (drawn_faults(root, plan["draw"], seed)[:60] for seed in (1, 1, 2))
    assert first == again != other
