"""What the pages of the report say, and where their links lead."""

import csv
import functools
import json
import math
import re
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest


@pytest.fixture(scope="module")
def claims(site):
    return {claim["id"]: claim for claim in json.loads((site / "claims.json").read_text())["claims"]}


def words_of(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def between(html, start, end):
    return html.split(start, 1)[1].split(end, 1)[0]


def test_every_link_leads_somewhere_and_nothing_is_loaded_from_the_web(site, pages):
    ids_of = functools.cache(lambda path: re.findall(r'<\w+ [^>]*?\bid="([^"]*)"', path.read_text()))
    for page in (site / name for name in pages):
        assert len(ids_of(page)) == len(set(ids_of(page))), page
        for tag, address in re.findall(r'<(\w+) [^>]*?(?:href|src)="([^"]*)"', page.read_text()):
            link = urlsplit(address)
            if link.scheme == "data" or (tag, link.scheme) == ("a", "https"):
                continue
            target = (page.parent / unquote(link.path)).resolve() if link.path else page
            assert not link.scheme and not link.netloc and site in target.parents and target.is_file(), (page, link)
            assert not link.fragment or unquote(link.fragment) in ids_of(target), (page, link)


def test_no_formula_is_left_between_dollar_signs(site, pages):
    for page in pages:
        prose = re.sub(r"<(pre|code).*?</\1>", "", (site / page).read_text(), flags=re.S)
        assert not re.findall(r".{0,30}\$(?!\d).{0,30}", prose), page


def test_no_power_is_left_as_raw_text(site, pages):
    for page in pages:
        prose = re.sub(r'<(pre|code).*?</\1>|<span class="tex">.*?</span>', "", (site / page).read_text(), flags=re.S)
        assert not re.findall(r".{0,30}(?:\^|_\{).{0,30}", prose), page
    assert "grows as T<sup>2/3</sup>" in (site / "index.html").read_text()


def test_no_check_leans_on_the_formula_of_another(claims):
    assert not [check["id"] for claim in claims.values() for check in claim["checks"]
                if check["statement"].startswith(r"\text{the same")]


def test_a_witness_has_the_sides_of_its_formula_and_an_m_only_if_there_is_one(claims):
    def witness(claim):
        return next(c["witness"] for c in claims[claim]["checks"] if c["id"] == "far-within-the-proved-bound")
    bound = 1 / 2 + math.pi / 2
    assert witness("theorem-1") == f"full-lipschitz, T = 2: left side {bound:.10g}, right side {bound / 2:.10g}"
    assert witness("theorem-6") == "full-general, T = 1: left side 1, right side 0.5"
    assert witness("theorem-4").startswith("two-bit-lipschitz, log2 M = 4, T = 1000:")
    assert not re.search(r"M=32|each M\b", json.dumps([claims[f"theorem-{n}"] for n in [1, 2, 5, 6, 7]]))


def test_every_setting_is_held_to_its_definition(brokerage, claims):
    kinds = {setting["name"] for setting in brokerage.json(["list"])["settings"]}
    for name in ["losses-as-defined", "feedback-as-defined"]:
        ranges = [check["range"] for claim in claims.values() for check in claim["checks"] if check["id"] == name]
        assert set(re.findall(r"(\w+)\(", " ".join(ranges))) == kinds


def test_the_errata_are_in_the_menu_and_on_the_overview(site, pages):
    for page in pages:
        assert 'errata.html"' in between((site / page).read_text(), "<nav", "</nav>"), page
    overview = (site / "index.html").read_text()
    assert "errata.html" in between(overview, "<h1", "<h2")
    assert "errata.html" in between(overview, 'id="corrections"', "<h2")


def test_the_errata_and_theorem_7_give_the_true_threshold(root, claims):
    def bayes_regret(horizon):
        return sum(1 - (2**guesses - 1) / 2**horizon for guesses in range(1, horizon + 1)) / 2
    first = 1 + max(t for t in range(1, 100) if bayes_regret(t) < t / (4 * math.log(2)))
    assert f"from T = {first} on" in between((root / "docs/errata.md").read_text(), "in Theorem 7", "\n#")
    assert f"from $T={first}$ on" in claims["theorem-7"]["correction"]


def test_the_baselines_page_points_to_the_numbers_of_its_table(root, site):
    banner = between((site / "report/baselines.html").read_text(), 'class="ours"', "</p>")
    measured = {(row["broker"], row["market"]): float(row["regret"])
                for file in re.findall(r'href="\.\./(data/brokers_\w+\.csv)"', banner)
                for row in csv.DictReader((site / file).read_text().splitlines()) if row["horizon"] == "100000"}
    page = (root / "docs/results/baselines.md").read_text()
    rows = re.findall(r"\| `([\w-]+)`[^|]*\| ([\d.,]+) \| ([\d.,]+) \|", page)
    assert len(rows) == 5
    for broker, *regrets in rows:
        for market, regret in zip(["0.75*uniform:0,1/4+0.25*uniform", "uniform:0.61,0.63"], regrets):
            assert float(regret.replace(",", "")) == float(f"{measured[broker, market]:.2g}")


def test_every_figure_is_shown(site, pages):
    shown = {name for page in pages for name in re.findall(r'id="figure-(\w+)"', (site / page).read_text())}
    assert shown == {path.stem for path in (site / "figures").glob("*.svg")}


def test_every_check_is_on_its_page_with_its_source(site, claims):
    for name, claim in claims.items():
        page = unescape((site / f"report/{name}.html").read_text())
        for check in claim["checks"]:
            card = between(page, f'id="{check["id"]}"', "</details>")
            assert re.search(rf'<pre>claim\s*\.{check["role"]}\(\s*"{check["id"]}".*;</pre>', card, re.S), check["id"]


def test_every_result_of_ours_has_a_page_that_the_overview_links(root, site, claims):
    written = {path.stem for path in (root / "docs/results").glob("*.md")}
    assert {name for name, claim in claims.items() if claim["origin"] == "ours"} <= written
    for name in written:
        assert f'href="report/{name}.html"' in (site / "index.html").read_text()
        assert "<article>" in (site / f"report/{name}.html").read_text()


def test_the_links_of_those_pages_name_files_of_the_project(root):
    for path in (root / "docs/results").glob("*.md"):
        for address in re.findall(r"\]\((?!https:)([^)#]+)", re.sub(r"\$+[^$]+\$+", "", path.read_text())):
            assert (path.parent / address).exists(), (path, address)


def test_each_step_of_our_proofs_and_its_checks_link_to_each_other(root, site, claims):
    for name, claim in claims.items():
        if claim["origin"] != "ours":
            continue
        source, page = (root / f"docs/results/{name}.md").read_text(), (site / f"report/{name}.html").read_text()
        steps = re.findall(r"^### Step (\d+):(.*?)(?=^##|\Z)", source, re.M | re.S)
        uncited = {check["id"] for check in claim["checks"] if check["role"] == "step"}
        for number, text in steps:
            ending = text.strip().split("\n\n")[-1]
            cited = re.findall(r"`([^`]+)`", ending)
            assert ending.startswith("Checks:") and cited, (name, number)
            assert set(cited) <= {check["id"] for check in claim["checks"]}, (name, number)
            anchor = re.search(rf'<h3 id="([^"]*)">Step {number}:', page)[1]
            assert f'href="#{anchor}"' in between(page, 'class="contents"', "</nav>")
            for check in cited:
                assert f'href="#{check}"' in between(page, f'id="{anchor}"', "<h3"), (name, check)
                assert f'href="#{anchor}"' in between(page, f'id="{check}"', "</dl>"), (name, check)
            uncited -= set(cited)
        assert steps and not uncited, name


def test_every_coq_file_is_shown_and_linked_by_its_imports(root, site):
    def page_of(path):
        return f"source-{'-'.join(path.relative_to(root).parts)}.html"
    files = {path.stem: path for path in (root / "proofs").rglob("*.v")}
    for path in (root / "proofs").rglob("*.v"):
        page = (site / "report" / page_of(path)).read_text()
        assert page_of(path) in (site / "report/coq.html").read_text()
        assert "".join(words_of(between(page, '<pre class="listing">', "</pre>")).split()) \
            == "".join(path.read_text().split())
        for module in " ".join(re.findall(r"From Brokerage Require Import ([\w\s]+)\.\s", path.read_text())).split():
            assert f'href="{page_of(files[module])}">{module}<' in page, (path, module)
    for user, name in [("Bracket", "walk_bound"), ("Theorems", "Theorem6.theorem_6_proof")]:
        page = (site / "report" / page_of(files[user])).read_text()
        lemma = re.search(rf'href="([^"#]*)#(L\d+)">{name}<', page)
        assert re.search(rf'id="{lemma[2]}">\s*\w+ {name.split(".")[-1]} ', (site / "report" / lemma[1]).read_text())


def test_the_overview_says_how_far_each_claim_is_established(root, site, claims):
    rows = {re.search(r'report/([\w-]+)\.html', row)[1]: words_of(row)
            for table in re.findall(r'class="verdicts">.*?</table>', (site / "index.html").read_text(), re.S)
            for row in table.split("<tr>")[2:]}
    proved = {name for theorem in json.loads((root / "proofs/theorems.json").read_text()) for name in theorem["claims"]}
    assert set(rows) == set(claims)
    assert {name for name, row in rows.items() if re.search("in Coq (not|✓) checked in this build", row)} == proved


def test_table_1_says_wherever_it_goes_that_psi_is_the_corrected_one(site):
    for file in ["index.html", "report/full-general.html", "table1.md", "table1_brief.md", "table1.csv", "table1.tex"]:
        assert re.search(r"with the corrected (Ψ|\$\\Psi\$)", (site / file).read_text()), file
    assert "2F(1-F)+2Fa-a^2" in between((site / "report/theorem-6.html").read_text(), "Correction", "</p>")


def test_a_cell_links_its_table_its_exports_and_its_theorems(site):
    page = between((site / "report/two-bit-lipschitz.html").read_text(), "<main", "</main>")
    for file in ["index.html#table1", "table1.tex", "table1_ours.csv", "theorem-3.html", "theorem-4.html",
                 "optimal-rate.html"]:
        assert f'{file}"' in page
    for table in ["table1.csv", "table1_instances.csv"]:
        assert "table1.pdf" in between(page, f'{table}"', "</p>")


def test_the_overview_and_the_exports_print_numbers_alike(site):
    def numbers(html):
        return set(re.findall(r"\d[\d,]*\.?\d+|\d", words_of(html)))
    table = between((site / "index.html").read_text(), '<table class="table1">', "</table>")
    assert numbers((site / "table1.md").read_text()) <= numbers(table)
    for text in [words_of(table), words_of((site / "table1.md").read_text())]:
        assert not re.findall(r" 0 \+| 1 T\b|\b([\d.]+)(?: to |, )\1\b", text)
