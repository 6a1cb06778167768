"""The rows that are measured beside release 1.0.0, which is built from the git history."""

import random
import shutil
import subprocess
import tempfile
from pathlib import Path

from bench.timing import PROGRAM, ROOT, cost_of, duration, row, simulate

RELEASE = "1c058b3"


def make_all(tree: Path) -> float:
    return cost_of(["make", "-C", str(tree), "all"], repeats=1).seconds


def saved_cells(tree: Path) -> set[tuple[Path, int]]:
    return {(path, path.stat().st_mtime_ns) for path in (tree / "results/.cells").rglob("*") if path.is_file()}


def pipeline(old: Path, new: Path) -> None:
    before, after = make_all(old), make_all(new)
    row("`make all` from clean", "0.7 of the time of 1.0.0",
        f"{after / before:.2f}: {duration(after)} against {duration(before)}", after <= 0.7 * before)
    cells = saved_cells(new)
    for name in ["theory/checks/psi.cpp", "cli/list.cpp"]:
        with (new / name).open("a") as source:
            source.write(f"int edit_of_{Path(name).stem} = 1;\n")
    seconds = make_all(new)
    recomputed = len(saved_cells(new) - cells)
    row("`make all` after editing a check and `cli/`", "no cell recomputed",
        f"{recomputed} of {len(cells)}; {duration(seconds)}", recomputed == 0)


def speed_up(work: str, command: list[str], old: Path, target: int) -> None:
    fast, slow = cost_of(command), cost_of([str(old / "build/brokerage"), *command[1:]])
    ratio = slow.seconds / fast.seconds
    row(work, f"{target}× as fast as 1.0.0", f"{ratio:.1f}×: {duration(fast.seconds)} against {duration(slow.seconds)}",
        ratio >= target)


def many_atoms(old: Path) -> None:
    draw = random.Random(1)
    bids = old / "bids.csv"
    bids.write_text("".join(f"{round(2 * draw.lognormvariate(4.5, 0.6)) / 2}\n" for _ in range(1200)))
    work = f"`fepsi`, a file of {len(set(bids.read_text().split()))} distinct bids"
    speed_up(f"{work}, T = 1e+07", simulate("fepsi", f"file:{bids}", 1e7, 1), old, 20)
    cost = cost_of(simulate("fepsi", f"file:{bids}", 1e9, 1), repeats=1)
    row(f"{work}, T = 1e+09", "under 50 MB", f"{cost.megabytes:.0f} MB, {duration(cost.seconds)}", cost.megabytes < 50)


def compare_with_release() -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode != 0:
        print(f"The rows beside 1.0.0 need the commit {RELEASE}: run `make bench` in a full git clone.")
        return
    with tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old"), Path(folder, "new")
        old.mkdir()
        subprocess.run(["tar", "x"], cwd=old, input=archive.stdout, check=True)
        shutil.copytree(ROOT, new, ignore=shutil.ignore_patterns("build", "_skbuild", "results", ".git"))
        pipeline(old, new)
        many_atoms(old)
        speed_up("`exact`, `mbs`, `beta:2,5`, T = 1e+06",
                 [str(PROGRAM), "exact", "--broker", "mbs", "--market", "beta:2,5", "--horizon", "1e6"], old, 4)
