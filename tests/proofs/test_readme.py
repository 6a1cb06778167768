"""The README calls proved only what `make proofs` checks."""

import json
import re


def test_each_theorem_links_to_the_line_of_its_statement(root):
    lines = (root / "proofs/Statements.v").read_text().splitlines()
    links = re.findall(r"\[`(\w+)`\]\(proofs/Statements.v#L(\d+)\)", (root / "README.md").read_text())
    theorems = json.loads((root / "proofs/theorems.json").read_text())
    assert ({name: lines[int(number) - 1].split()[1] for name, number in links}
            == {theorem["name"]: theorem["statement"].split()[0] for theorem in theorems})
