"""How a page of the manual becomes a page of the report, in a copy of the files that an installation has."""

import shutil
import subprocess

import pytest

PAGE = r"""# A trial

Bids of $175 and $180 are not a formula, but $a_1 < b_1$ is. See [a step](optimal-rate.md#the-proof),
[a line](../../proofs/Bracket.v#L6), [the *engine*](../../sim/engine/ledger.hpp) and [a paper](https://arxiv.org/abs/1).

![A sketch](../figures/sketch.png)
"""


@pytest.fixture
def report(root, site, tmp_path):
    for folder in ["figures", "docs", "proofs", "scripts"]:
        shutil.copytree(root / folder, tmp_path / folder)
    shutil.copytree(site, tmp_path / "results")
    (tmp_path / "docs/figures/sketch.png").write_text("a picture")

    def of(page):
        (tmp_path / "docs/results/trial.md").write_text(page)
        return subprocess.run([tmp_path / "scripts/brokerage-figures", "report"], cwd=tmp_path, capture_output=True,
                              text=True)
    return of


def test_a_new_page_appears_with_its_formulas_links_and_pictures(report, tmp_path):
    assert report(PAGE).returncode == 0
    page = (tmp_path / "results/report/trial.html").read_text()
    for html in ["$175 and $180", '<span class="tex">a_1 &lt; b_1</span>', 'href="optimal-rate.html#section-the-proof"',
                 'href="source-proofs-Bracket.v.html#L6"', 'href="https://arxiv.org/abs/1"', "measured only",
                 ", the <em>engine</em> (<code>sim/engine/ledger.hpp</code> in the project) and",
                 'src="docs/figures/sketch.png"']:
        assert html in page
    assert (tmp_path / "results/report/docs/figures/sketch.png").read_text() == "a picture"
    assert '<a href="report/trial.html">A trial</a>' in (tmp_path / "results/index.html").read_text()


@pytest.mark.parametrize("page, cause", [("No title.", "trial.md must start with a title"),
                                         ("# A trial\n\n![Gone](../figures/gone.png)", "gone.png")])
def test_a_faulty_page_gets_one_line(report, page, cause):
    done = report(page)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and cause in done.stderr


def test_the_overview_renders_the_open_problems_of_the_manual(report, tmp_path):
    def overview_with(sections):
        (tmp_path / "docs/beyond.md").write_text("# Beyond\n\nAbove.\n\n" + sections)
        return report("# A trial"), (tmp_path / "results/index.html").read_text()
    _, overview = overview_with("## The paper's open problems\n\n[Settled](results/trial.md)\n\n## More\n\nBelow.")
    assert '<p><a href="report/trial.html">Settled</a></p>' in overview
    assert "Above." not in overview and "Below." not in overview
    done, _ = overview_with("## More")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "has no section" in done.stderr
