"""What `make install` and `make deb` ship."""

import shutil


def test_the_installed_program_makes_the_same_report_anywhere(run, root, prefix, tmp_path):
    (tmp_path / "results").mkdir()
    for record in root.glob("results/proofs.json"):
        shutil.copy(record, tmp_path / "results")
    for command in ["brokerage reproduce", "brokerage verify --out results", "brokerage-figures draw",
                    "brokerage-figures report"]:
        program, *words = command.split()
        run(prefix / "bin" / program, *words, cwd=tmp_path)
    made = [path.relative_to(tmp_path) for path in tmp_path.rglob("*") if path.is_file() and ".cells" not in path.parts]
    assert tmp_path / "results/index.html" in [tmp_path / path for path in made]
    assert [path for path in made if (tmp_path / path).read_bytes() != (root / path).read_bytes()] == []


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
