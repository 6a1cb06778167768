"""The README and the manual: their commands print what is shown, their links resolve, and GitHub can show their math.

The Python blocks need the package, so tests/python/test_package.py runs those.
"""

import re
import subprocess
from pathlib import Path
from urllib.parse import unquote

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = ["README.md", *sorted(str(path.relative_to(ROOT)) for path in (ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def shell(script, folder):
    done = subprocess.run(["sh", "-ec", script], cwd=folder, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    assert done.returncode == 0, script + done.stdout
    return done.stdout


def targets_run_by_ci():
    """Those of .ci/run, and the ones that they depend on directly."""
    stages = " ".join(re.findall(r"^lane ([^#&\n]*)", (ROOT / ".ci/run").read_text(), re.MULTILINE)).split()
    needs = dict(re.findall(r"^([\w-]+): ([^|\n]*)", (ROOT / "Makefile").read_text(), re.MULTILINE))
    return {target for stage in stages for target in [stage, *needs.get(stage, "").split()]}


@pytest.mark.parametrize("page", ["README.md", "docs/getting-started.md", "docs/live.md", "docs/results/auto.md"])
def test_the_commands_print_what_is_shown(tmp_path, page):
    """A `console` block has commands after "$ ", each with its output. An `sh` block has commands alone."""
    for folder in ["build", "examples"]:
        (tmp_path / folder).symlink_to(ROOT / folder)
    blocks = BLOCK.findall((ROOT / page).read_text())
    assert {"console"} <= {kind for kind, _ in blocks} <= {"sh", "console", "python", "text"}
    make = re.compile(r"^make (\S+).*", re.MULTILINE)
    for kind, text in blocks:
        if kind == "sh":
            assert set(make.findall(text)) <= targets_run_by_ci()
            shell(make.sub("", text), tmp_path)
        elif kind == "console":
            commands = re.findall(r"^\$ (.*)", text, re.MULTILINE)
            assert "".join(f"$ {command}\n{shell(command, tmp_path)}" for command in commands) == text


def prose_of(path):
    return BLOCK.sub("", path.read_text())


def anchors_of(path):
    """As GitHub makes them: from the headings of a page, and from the lines of any other file."""
    if path.suffix != ".md":
        return {f"L{number + 1}" for number in range(len(path.read_text().splitlines()))}
    headings = re.findall(r"^#+ (.*)", prose_of(path), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose_of(ROOT / page)):
        file, _, anchor = unquote(link).partition("#")
        yield ((ROOT / page).parent / file).resolve() if file else ROOT / page, anchor


@pytest.mark.parametrize("page", PAGES)
def test_every_link_resolves(page):
    assert [(path, anchor) for path, anchor in links_of(page)
            if not path.exists() or anchor and anchor not in anchors_of(path)] == []


def test_every_page_is_in_an_index():
    listed = {path for index in ["README.md", "docs/beyond.md"] for path, _ in links_of(index)}
    assert [page for page in PAGES[1:] if ROOT / page not in listed] == []


@pytest.mark.parametrize("page", [page for page in PAGES if page.startswith("docs/results/")])
def test_markdown_leaves_the_formulas_alone(page):
    r"""GitHub reads a formula as Markdown first. It drops the backslash of \{ and \, and takes <, | and * as markup."""
    lines = re.sub(r"`.*?`", "", prose_of(ROOT / page)).replace("$$", "$").splitlines()
    assert [line for line in lines if line.count("$") % 2] == []
    formulas = [formula for line in lines for formula in line.split("$")[1::2]]
    assert [formula for formula in formulas if re.search(r"\\[^a-zA-Z]|[<>|*]|\W_|^ | $", formula)] == []
