"""The package as it is shipped, and all that shows how to use it."""

import doctest
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import brokerage as bk


def run(folder, *arguments):
    done = subprocess.run([sys.executable, "-W", "error::UserWarning", *arguments], cwd=folder, capture_output=True,
                          text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_it_has_the_programs_version_its_types_and_its_docstrings(checkout):
    printed = subprocess.run([checkout / "build/brokerage", "--version"], capture_output=True, text=True).stdout
    assert bk.__version__ == metadata.version("brokerage") == printed.split()[-1]
    assert {"py.typed", "_core.pyi"} <= {path.name for path in Path(bk.__file__).parent.iterdir()}
    assert all(getattr(bk, name).__doc__ for name in bk.__all__)
    assert doctest.testmod(bk) == (0, 3)


def test_every_example_runs(checkout, tmp_path):
    printed = {path.stem: run(tmp_path, path) for path in (checkout / "examples").glob("*.py")}
    assert "Nudge needle:20,123456" in " ".join(printed["nudge"].split())
    assert (tmp_path / "nudge.png").stat().st_size > 10_000
    assert len((checkout / "examples/to_paper.py").read_text().splitlines()) <= 40
    assert all((tmp_path / f"{name}.pdf").stat().st_size > 10_000 for name in ["trace", "family", "regret"])
    assert r"Market & $T$ & Kesten & mbs & bracket \\" in (tmp_path / "regret.tex").read_text()
    assert "best fixed price" in printed["replay_column"]
    assert "Round 701 will post $" in printed["live_run"]


@pytest.mark.parametrize("page", ["README.md", "docs/getting-started.md", "docs/live.md", "docs/python.md",
                                  "docs/testing-a-broker.md"])
def test_the_code_in_the_docs_runs_and_prints_what_is_shown(checkout, tmp_path, page):
    """A page's blocks are one program. A `text` block right after one of them shows what it prints."""
    pattern = r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?"
    blocks, shown = zip(*re.findall(pattern, (checkout / page).read_text(), re.DOTALL))
    (tmp_path / "examples").symlink_to(checkout / "examples")
    assert run(tmp_path, "-c", "\n".join(blocks)) == "".join(shown)


def test_pip_installs_it_from_a_git_url(checkout, tmp_path):
    source = tmp_path / "source"
    tracked = subprocess.run(["git", "-C", checkout, "ls-files", "-z"], capture_output=True, check=True).stdout
    source.mkdir()
    subprocess.run(["xargs", "-0", "cp", "--parents", "-t", source], input=tracked, cwd=checkout, check=True)
    for step in ["init -q", "add -A", "-c user.name=test -c user.email=test@example.invalid commit -qm test"]:
        subprocess.run(["git", *step.split()], cwd=source, check=True)
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-build-isolation", "--no-index", "--no-deps",
                    "--target", tmp_path / "site", f"git+file://{source}"], check=True)
    script = "import brokerage as bk; print(bk.__file__, bk.simulate('fixed:0', 'uniform', 8).regret)"
    assert run(tmp_path / "site", "-c", script).split() == [str(tmp_path / "site/brokerage/__init__.py"), "4.0"]


def test_an_editable_install_says_why_it_cannot_work(checkout, tmp_path):
    source = tmp_path / "source"
    for name in ["setup.py", "pyproject.toml", "CMakeLists.txt", "docs/python.md", "python/brokerage/__init__.py"]:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_bytes((checkout / name).read_bytes())
    done = subprocess.run([sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--no-deps",
                           "--prefix", tmp_path / "site", "-e", source], capture_output=True, text=True)
    assert done.returncode != 0 and "cannot be installed with -e" in done.stderr
