"""The other things that `make all` wrote, and what becomes of a failed run."""

import csv
import hashlib
import json
import os
import shutil
import subprocess

import pytest


@pytest.fixture
def results(root, tmp_path):
    return shutil.copytree(root / "results", tmp_path / "results", ignore=shutil.ignore_patterns(".cells", "sweeps"))


def test_the_manifest_has_the_hash_of_each_file(results):
    files = json.loads((results / "manifest.json").read_text())["files"]
    assert "data/table1_curves.csv" in files
    assert files == {name: hashlib.sha256((results / name).read_bytes()).hexdigest() for name in files}


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_a_regret_of_table_1_is_computed_or_within_three_percent(results):
    rows = rows_of(results / "data/table1_curves.csv")
    assert {row["method"] for row in rows if row["broker"] == "fem"} == {"computed"}
    assert max(int(row["horizon"]) for row in rows if row["broker"] == "fem") == 10 ** 12
    for row in rows:
        assert 0.97 * float(row["regret"]) <= float(row["ci_low"]), row
        assert float(row["ci_high"]) <= 1.03 * float(row["regret"]), row


@pytest.mark.parametrize("broker", ["fem", "fepsi", "mbs"])
def test_the_commands_give_a_row_of_table_1(root, results, broker):
    row = next(row for row in rows_of(results / "data/table1_curves.csv")
               if row["broker"] == broker and row["horizon"] == "10000")

    def regret(*command):
        flags = ["--broker", broker, "--market", row["worst_market"], "--horizon", row["horizon"], "--json"]
        return json.loads(subprocess.check_output([root / "build/brokerage", *command, *flags]))["regret"]
    simulated = regret("simulate", "--leap", "--runs", row["runs"])
    assert float(row["simulated"]) == pytest.approx(simulated, rel=1e-9)
    expected = regret("exact") if row["method"] == "computed" else simulated
    assert float(row["regret"]) == pytest.approx(expected, rel=1e-9)


def test_the_tex_table_compiles_and_fits_a_page(results):
    (results / "paper.tex").write_text(r"\documentclass{article}\begin{document}\noindent\input{table1}\end{document}")
    done = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"], cwd=results,
                          capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout


def test_a_failure_comes_first_and_text_stays_text(figures, results):
    claims = json.loads((results / "claims.json").read_text())
    claims["claims"][0]["ok"] = False
    claims["claims"][0]["checks"][0].update(verdict="undecided", witness="<script>alert(1)</script>")
    (results / "claims.json").write_text(json.dumps(claims))
    table = json.loads((results / "table1.json").read_text())
    table["cells"][2]["failures"] = ["above the upper bound"]
    (results / "table1.json").write_text(json.dumps(table))
    assert figures("report", "--results", results).returncode == 0
    top, rest = (results / "index.html").read_text().split("<h1>")
    assert "This run failed" in top and "&lt;script&gt;alert" in top and "above the upper bound" in top
    assert "every rate in Table 1 stands" not in rest


def test_the_report_says_whether_these_very_proofs_were_checked(figures, root, results):
    def front_page():
        assert figures("report", "--results", results).returncode == 0
        return (results / "index.html").read_text()
    files = [*(root / "proofs").rglob("*.v"), root / "proofs/theorems.json"]
    hashes = {str(path.relative_to(root / "proofs")): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}
    for edit, checked in [({}, True), ({"Statements.v": "0" * 64}, False)]:
        (results / "proofs.json").write_text(json.dumps({"coq": "8.16.1", "axioms": [], "sha256": hashes | edit}))
        assert ("not checked in this build" not in front_page()) == checked
    (results / "proofs.json").unlink()
    assert "not checked in this build" in front_page()
    proved = {page.stem for page in (results / "report").glob("*.html") if 'class="proved"' in page.read_text()}
    assert proved == {"coq"}.union(*(each["claims"] for each in json.loads(files[-1].read_text())))


def test_drawing_again_gives_the_same_bytes(figures, root, results):
    shutil.rmtree(results / "figures")
    assert "is missing" in figures("report", "--results", results).stderr
    assert figures("draw", "--results", results).returncode == 0
    for figure in (results / "figures").iterdir():
        assert figure.read_bytes() == (root / "results/figures" / figure.name).read_bytes(), figure.name


@pytest.mark.parametrize("file", ["table1_brief.md", "data/table1_curves.csv"])
def test_stale_docs_are_noticed_and_refreshed(root, results, tmp_path, file):
    shutil.copy(root / "README.md", tmp_path)
    shutil.copytree(root / "docs", tmp_path / "docs")

    def refresh(*flags):
        return subprocess.run([root / "scripts/python.sh", "matplotlib", "-m", "scripts.refresh_docs", *flags],
                              cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(root)}).returncode
    (results / file).write_text((results / file).read_text().replace("0.5", "0.6"))
    assert (refresh("--check"), refresh(), refresh("--check")) == (1, 0, 0)
