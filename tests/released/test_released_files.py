"""What users stored with a release still opens."""

import csv

import pytest


def rows_of(path):
    return [{key: text if key in ["broker", "market"] else float(text) for key, text in row.items()}
            for row in csv.DictReader(path.open())]


def test_the_sweep_file_gives_its_csv(brokerage, release, tmp_path):
    written = brokerage.json(["sweep", release / "sweep.toml", "--out", tmp_path])["files"]
    assert written
    for name in written:
        assert rows_of(tmp_path / name) == [pytest.approx(row, rel=1e-9) for row in rows_of(release / name)]


def test_the_csv_of_a_sweep_is_plotted(figures, release):
    assert figures("sweep", "what-two-bits-cost.csv", cwd=release).returncode == 0
    assert (release / "what-two-bits-cost.png").stat().st_size > 0


def test_the_results_give_figures_and_a_report(figures, root, release):
    drawn = figures("draw", cwd=release)
    assert drawn.returncode == 0, drawn.stderr
    skipped = ({path.stem for path in (root / "results/figures").glob("*.svg")}
               - {path.stem for path in (release / "results/figures").glob("*.svg")})
    newer = {"drift", "fixed_roles", "side_information", "ticks"}
    assert skipped == {"auto"} | {"1.0.0": {"optimal_rate", *newer}, "1.1.0": newer, "1.2.0": set()}[release.name]
    assert all(f"notice: skipped the figure {name}" in drawn.stderr for name in skipped)
    reported = figures("report", cwd=release)
    assert reported.returncode == 0, reported.stderr
    assert "Theorem 7" in (release / "results/index.html").read_text()


def test_a_file_that_the_release_did_write_is_still_missed(figures, release):
    (release / "results/data/psi.csv").unlink()
    assert "psi.csv is missing" in figures("draw", "psi", cwd=release).stderr
