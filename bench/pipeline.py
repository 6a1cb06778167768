"""The rows of `make all` and `make proofs`, which run in a copy of the checkout."""

import shutil
import tempfile
from pathlib import Path

from bench.timing import ROOT, cost_of, duration, row


def make(tree: Path, target: str) -> str:
    return duration(cost_of(["make", "-C", str(tree), target], repeats=1).seconds)


def saved_cells(tree: Path) -> set[tuple[Path, int]]:
    return {(path, path.stat().st_mtime_ns) for path in (tree / "results/.cells").rglob("*") if path.is_file()}


def measure_pipeline() -> None:
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder, "checkout")
        shutil.copytree(ROOT, tree, ignore=lambda parent, _: ["build", "_skbuild", "results", ".git"]
                        if Path(parent) == ROOT else [])
        row("`make all` in a fresh checkout", make(tree, "all"))
        cells = saved_cells(tree)
        for name in ["theory/checks/psi.cpp", "cli/list.cpp"]:
            with (tree / name).open("a") as source:
                source.write(f"int edit_of_{Path(name).stem} = 1;\n")
        time = make(tree, "all")
        row("`make all` after an edit to a check and to `cli/`",
            f"{time}; it repeats {len(saved_cells(tree) - cells)} of the {len(cells)} saved simulations")
        row("`make proofs`", make(tree, "proofs"))
