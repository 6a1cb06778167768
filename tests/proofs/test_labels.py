"""The docs and the program call proved only what `make proofs` checks."""

import json
import math
import re

import pytest


def theorems_of(root):
    return json.loads((root / "proofs/theorems.json").read_text())


def test_each_theorem_links_to_the_line_of_its_statement(root):
    links = re.findall(r"\[`(\w+)`\]\((proofs/\w+\.v)#L(\d+)\)", (root / "README.md").read_text())
    linked = {name: (root / file).read_text().splitlines()[int(number) - 1].split()[1] for name, file, number in links}
    stated = {theorem["name"]: theorem["statement"].split()[0] for theorem in theorems_of(root)}
    assert linked == {name: stated[name] for name in linked}
    assert set(stated) - set(linked) == {"needle_bound", "two_bit_regret_is_the_papers_holds"}  # Steps on the way.


def test_each_statement_of_the_paper_is_listed_as_proved(root):
    statements = re.findall(r"^Definition (\w+) : Prop", (root / "proofs/Paper.v").read_text(), re.MULTILINE)
    listed = {each["name"]: each["statement"] for each in theorems_of(root) if each["file"] == "Theorems.v"}
    assert listed == {f"{name}_holds": name for name in statements}


def test_the_statements_are_those_of_the_docs_and_of_the_programs_bounds(root, brokerage):
    stated = {theorem["name"]: theorem["statement"] for theorem in theorems_of(root)}
    rows = re.findall(r"^\| \[`(\w+)`\]\S+ \| `(.*?)`", (root / "docs/proofs.md").read_text(), re.MULTILINE)
    assert dict(rows) == stated

    def bound(broker):  # M = 2^5 and T = 2^10.
        return brokerage.json(f"simulate --broker {broker} --market needle:5,3 --horizon 1024 --runs 1")["bound"]
    a, b, c = map(int, stated["bracket_bound"].removeprefix("logarithmic_regret bracket").split())
    assert bound("bracket") == 5 * a + 10 * b + c
    assert stated["mbs_bound"] == "theorem_3 mbs printed_bound"
    assert bound("mbs") == pytest.approx(2 + 6 * 15 * math.log(1024))
