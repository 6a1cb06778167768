import csv
import resource
import signal
import subprocess
import time

import pytest

SLOW = """
[[experiment]]
name = "slow"
brokers = ["fem"]
markets = ["uniform"]
horizons = [10, 20, 1e6, 1000001, 1000002]
runs = 40
"""


def test_each_row_equals_simulate(brokerage, root, tmp_path):
    brokerage.json(["sweep", str(root / "examples/sweep.toml"), "--out", str(tmp_path)])
    rows = list(csv.DictReader((tmp_path / "fem-on-tilts.csv").open()))
    assert len(rows) == 4 and list(rows[0]) == "broker,market,horizon,runs,seed,regret,stderr,bound".split(",")
    for row in rows:
        alone = brokerage.json(["simulate"] + [f"--{key}={row[key]}" for key in list(row)[:5]])
        assert all(float(row[key]) == alone[key] for key in ["regret", "stderr", "bound"])


def test_a_mistake_stops_the_sweep_before_it_starts(brokerage, tmp_path):
    (tmp_path / "s.toml").write_text(SLOW + SLOW.replace("slow", "next") + "colour = 1\n")
    assert "s.toml:15: unknown key 'colour'" in brokerage.refusal("sweep s.toml --out out", cwd=tmp_path)
    assert not (tmp_path / "out").exists()


@pytest.fixture
def uninterrupted(brokerage, tmp_path):
    (tmp_path / "s.toml").write_text(SLOW)
    brokerage.json("sweep s.toml --out whole", cwd=tmp_path)
    return (tmp_path / "whole/slow.csv").read_bytes()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_it_continues_after_a_signal(brokerage, tmp_path, uninterrupted, stop):
    process = subprocess.Popen([brokerage.path, *"sweep s.toml --out out --threads 1".split()], cwd=tmp_path)
    while process.poll() is None and not list(tmp_path.glob("out/.cells/*.cell")):
        time.sleep(0.002)
    process.send_signal(stop)
    process.wait()
    saved = {cell: cell.stat().st_mtime_ns for cell in tmp_path.glob("out/.cells/*.cell")}
    brokerage.json("sweep s.toml --out out", cwd=tmp_path)
    assert (tmp_path / "out/slow.csv").read_bytes() == uninterrupted
    assert saved and all(cell.stat().st_mtime_ns == written for cell, written in saved.items())


def test_a_failed_write_is_an_error_and_the_next_run_recovers(brokerage, tmp_path, uninterrupted):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))
    assert "cannot write" in brokerage.refusal("sweep s.toml --out out", cwd=tmp_path, preexec_fn=small_disk)
    assert not (tmp_path / "out/slow.csv").exists()
    next(tmp_path.glob("out/.cells/*.cell")).write_text("damaged")
    brokerage.json("sweep s.toml --out out", cwd=tmp_path)
    assert (tmp_path / "out/slow.csv").read_bytes() == uninterrupted


def test_a_sweep_gets_its_plot_and_its_text_stays_text(figures, tmp_path):
    header = "broker,market,horizon,runs,seed,regret,stderr,bound\n"
    (tmp_path / "v1.2.csv").write_text(header + "fem,file:$\\bad$.csv,10,1,1,0,,\nfem,uniform,10,2,1,0.5,0.1,5\n")
    assert figures("sweep", "v1.2.csv", cwd=tmp_path).returncode == 0
    assert all((tmp_path / f"v1.2.{format}").stat().st_size > 0 for format in ["pdf", "svg", "png"])
    for text, named in [("a,b\n1,2\n", "not a CSV from"), (header + "fem,uniform,ten,1,1,0,,\n", "'ten'")]:
        (tmp_path / "bad.csv").write_text(text)
        done = figures("sweep", "bad.csv", cwd=tmp_path)
        assert done.returncode == 2 and named in done.stderr


def test_a_sweep_takes_each_option_as_a_flag_or_a_key(brokerage, tmp_path):
    cell = 'brokers = ["fem"]\nmarkets = ["uniform"]\nhorizons = [1e5]\n'
    (tmp_path / "s.toml").write_text(f'runs = 3\n[[experiment]]\nname = "a"\n{cell}leap = true\n'
                                     f'[[experiment]]\nname = "b"\n{cell}seed = 4\n')
    done = brokerage.run("sweep s.toml --out . --seed 2", cwd=tmp_path)
    assert done.stderr == "brokerage: notice: the file gives 'b' its own seed, in place of --seed\n"
    for name, flags in [("a", "--seed 2 --leap"), ("b", "--seed 4")]:
        expected = brokerage.json(f"simulate --broker fem --market uniform --horizon 1e5 --runs 3 {flags}")["regret"]
        assert float((tmp_path / f"{name}.csv").read_text().splitlines()[1].split(",")[5]) == expected
