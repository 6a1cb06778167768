"""What `make install` and `make deb` ship."""

import shutil

import pytest


@pytest.fixture(scope="module")
def verified(run, brokerage, prefix, tmp_path_factory):
    """A folder in which the installed program has verified every claim by name, and what it printed."""
    folder = tmp_path_factory.mktemp("anywhere")
    claims = [claim["name"] for claim in brokerage.json("list")["claims"]]
    return folder, run(prefix / "bin/brokerage", "verify", *claims, "--out", "results", cwd=folder)


def test_every_formula_is_printed_as_text(verified):
    _, text = verified
    assert [line for line in text.splitlines() if "\\" in line or "$" in line] == []
    for formula in ["R_T ≤ 2+6 log₂(MT) ln T", "R_T ≤ 1/2+π/2 (1+ln(T-1))", "Bayes regret ≥ (√T)/26, T ≥ 16"]:
        assert formula in text


def test_the_installed_program_makes_the_same_report_anywhere(run, root, prefix, verified):
    """It computes a tenth of the cells again, and takes the others as they were saved."""
    folder, _ = verified
    for record in root.glob("results/proofs.json"):
        shutil.copy(record, folder / "results")
    shutil.copytree(root / "results/.cells", folder / "results/.cells", ignore=lambda _, cells: sorted(cells)[::10])
    for command in ["brokerage reproduce", "brokerage-figures draw", "brokerage-figures report"]:
        program, *words = command.split()
        run(prefix / "bin" / program, *words, cwd=folder)
    made = [path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and ".cells" not in path.parts]
    assert folder / "results/index.html" in [folder / path for path in made]
    assert [path for path in made if (folder / path).read_bytes() != (root / path).read_bytes()] == []


def test_nothing_installed_points_to_the_checkout(root, prefix):
    assert prefix in (prefix / "bin/brokerage-figures").resolve(strict=True).parents
    for path in [prefix / "bin/brokerage", *prefix.rglob("*.cmake")]:
        assert bytes(root) not in path.read_bytes(), path


def test_the_debian_package_runs(run, root, tmp_path):
    run("make", "deb", cwd=root)
    package = max((root / "build").glob("brokerage_*.deb"), key=lambda path: path.stat().st_mtime)
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ["python3-matplotlib", "libc6 (", "libstdc++6 (", "libarchive13"])
    run("dpkg-deb", "--extract", package, tmp_path)
    assert ", stripped" in run("file", tmp_path / "usr/bin/brokerage")
    assert "every verdict is the expected one" in run(tmp_path / "usr/bin/brokerage", "verify", "psi")
    assert "report" in run(tmp_path / "usr/bin/brokerage-figures", "--help")
    assert list(tmp_path.rglob("brokerageConfig.cmake"))
