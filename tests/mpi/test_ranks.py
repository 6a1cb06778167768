"""Sweeps under Open MPI, on this machine and over shared memory only."""

import json
import os
import subprocess

import pytest

DRIFT = """
[[experiment]]
name = "drift"
brokers = ["track", "recent"]
markets = ["switch(uniform; beta:2,5; every=30)", "slide(uniform:0,1/2; by=0.3)"]
horizons = [200]
"""


@pytest.fixture
def mpirun(brokerage, tmp_path):
    def run(ranks, *arguments, flags=()):
        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        local = "--oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo".split()
        launcher = ["mpirun", *as_root, *local, *flags, "-n", str(ranks)]
        return subprocess.run([*launcher, brokerage.path, "sweep", *arguments],
                              cwd=tmp_path, capture_output=True, text=True, timeout=300)
    return run


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_ranks_write_the_same_bytes_as_one_process(brokerage, mpirun, root, tmp_path, ranks):
    sweep = "s.toml"
    (tmp_path / sweep).write_text((root / "examples/sweep.toml").read_text() + DRIFT)
    alone = brokerage.json(["sweep", sweep, "--out", "alone"], cwd=tmp_path)
    for _ in ["fresh", "resumed"]:
        done = mpirun(ranks, sweep, "--out", "shared", "--json")
        assert done.returncode == 0, done.stderr
        assert json.loads(done.stdout) == alone
        assert files_in(tmp_path / "shared") == files_in(tmp_path / "alone")
        next(tmp_path.glob("shared/.cells/*.cell")).unlink()


def test_a_mistake_is_reported_once(mpirun, tmp_path):
    (tmp_path / "bad.toml").write_text("sead = 1\n")
    done = mpirun(3, "bad.toml")
    assert done.returncode == 2 and done.stderr.count("unknown key 'sead'") == 1


def test_a_failed_write_on_any_rank_stops_all(mpirun, root, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/.cells").write_text("not a folder")
    done = mpirun(2, str(root / "examples/sweep.toml"), "--out", "out")
    assert done.returncode == 2 and "cannot write" in done.stderr


@pytest.mark.parametrize("binding, warns", [("hwthread", os.cpu_count() > 1), ("none", False)])
def test_a_bound_rank_is_told(mpirun, root, binding, warns):
    if binding == "none" and len(os.sched_getaffinity(0)) < os.cpu_count():
        pytest.skip("this process is itself bound")
    done = mpirun(1, str(root / "examples/sweep.toml"), flags=["--bind-to", binding])
    assert done.returncode == 0 and ("--bind-to none" in done.stderr) == warns
