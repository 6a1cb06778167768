"""The table behind bk.table, which is tested here because LaTeX is."""

import re
import string
import subprocess
from math import nan

import pytest

from figures.cells import Cell
from figures.tex_table import tabular


def entries(*cells):
    row = tabular([Cell(str(n), "m", 10, *cell, nan) for n, cell in enumerate(cells)]).splitlines()[5]
    return row.removesuffix(r" \\").replace(r"\pm", "±").replace("$", "").split(" & ")[1:]


@pytest.mark.parametrize("mean, error, shown", [
    (1.23456, 0.01234, "1.235 ± 0.012"), (1.23456, 0.0996, "1.23 ± 0.10"), (12345.6, 678, "12350 ± 680"),
    (0.3, 15, "0 ± 15"), (1.23456, nan, "1.235"), (123456.7, nan, "123457"), (0, 0, r"0{}^\dagger"),
    (320, 1e-14, r"320{}^\dagger"), (1.234e-9, 5.6e-11, r"(1.234 ± 0.056) \times 10^{-9}"),
    (5e17, 1.2e15, r"(5.000 ± 0.012) \times 10^{17}"), (-0.001, 0.5, "0.00 ± 0.50")])
def test_the_digits_follow_the_error(mean, error, shown):
    assert entries((mean, error), (-1, 0))[0] == shown


def test_the_least_is_bold_and_so_are_its_ties():
    row = entries((2.004, 0.1), (2.001, 0.1), (2.02, 0.1), (2.001, 0.001), (2.4, 150))
    assert ["boldmath" in entry for entry in row] == [True, True, False, True, False]
    assert ["boldmath" in entry for entry in entries((0, 0.01), (0.38, 0.07))] == [True, False]


def test_runs_that_agree_claim_no_error_and_no_victory():
    assert entries((0, 0), (0.38, 0.07)) == [r"0{}^\dagger", "0.380 ± 0.070"]
    for error, noted in [(0, True), (0.1, False), (nan, False)]:
        assert ("All runs agreed" in tabular([Cell("a", "m", 10, 0, error, nan)])) == noted


def typeset(table, folder, shown=r"\showoutput"):
    """The letters on the page, and what LaTeX printed."""
    (folder / "paper.tex").write_text(r"\documentclass{article}\usepackage{booktabs}" + shown + r"\begin{document}"
                                      + table + r"\end{document}", encoding="utf-8")
    done = subprocess.run(["pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "paper"], cwd=folder,
                          capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    log = (folder / "paper.log").read_text("latin-1")
    return "".join(re.findall(r"^\.+\\\w+/\S+ (\S)$", log, re.MULTILINE)), done.stdout


def test_no_letter_stops_latex(tmp_path):
    letters = "".join(map(chr, [*range(0x3100), *range(0xfb00, 0x10000), *range(0x1d400, 0x1d800), 0xd800, 0x1f600]))
    cells = [Cell("a", letters[at:at + 40], 10, 1, 0, nan) for at in range(0, len(letters), 40)]
    typeset(tabular(cells), tmp_path, shown="")


def test_a_letter_is_set_as_itself_or_as_its_code(tmp_path):
    table = tabular([Cell("ϵε ℓ₂", "są中Ｘ", 10, 1, 0.1, nan)])
    assert r"$\epsilon$$\varepsilon$ $\ell$\textsubscript{2}" in table
    assert re.search(r"s.?\[U\+4E2D\]X", typeset(table, tmp_path)[0])


def test_it_compiles_and_names_stay_text(tmp_path):
    names = [string.punctuation[:16], string.punctuation[16:], "[1]", "*a--b", "é ε Ψ λ\n\nx", r"\input{none}"]
    cells = [Cell(broker, market, horizon, 1.5, error, nan) for market in names for broker in ["a&b", "50%"]
             for horizon, error in [(1000, 0.1), (25, nan)]]
    table = tabular(cells[:-1])
    assert re.search(r"none\\} & \$25\$ & \S+ & -- \\\\\n & \$10\^\{3\}\$ ", table)
    letters, printed = typeset(table, tmp_path)
    assert "Overfull" not in printed
    assert all(text in letters for text in ["a&b", "50%", "[1]", "*a--b", "input", "!\"#$%&'()*+,-./:"])
