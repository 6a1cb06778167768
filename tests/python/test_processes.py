"""compare() on processes and executors."""

import multiprocessing
import os
import pickle
import pty
import select
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pandas as pd
import pytest

import brokerage as bk
from brokerage import sharing

HUNG = 60  # Seconds.


class Wander(bk.TwoBitBroker):
    def __init__(self, rng, step=0.1):
        self.price, self.rng, self.step = 0.5, rng, step
        self.lock = threading.Lock()  # A broker itself need not pickle.

    def post(self):
        return self.price

    def observe(self, first, second):
        self.price = min(1, max(0, self.price + (1 - first - second) * self.step * self.rng.random()))


def doing(action):
    class Acts(Wander):
        def observe(self, first, second):
            action()
    return Acts


def same(one, other):
    pd.testing.assert_frame_equal(one, other, check_exact=True)


def test_processes_change_no_bit_in_any_setting():
    brokers = [Wander, "bracket", lambda rng: Wander(rng, 0.01), partial(Wander, step=0.3)]
    markets = ["beta:2,5", "slide(uniform:0,1/2; by=0.3)", "roles(uniform; beta:2,1)",
               bk.Market.from_values([12.5, 20, 20, 31]), bk.Market.linear("uniform:0,0.1", base=0.1, slopes=[0.7])]
    same(bk.compare(brokers, markets, [1, 40], 13, 7, processes=3), bk.compare(brokers, markets, [1, 40], 13, 7))
    assert multiprocessing.active_children() == [] and sharing.REGISTRIES == {}


@pytest.mark.parametrize("runs", [1, 9001])  # Past 4096 runs, the engine adds up several in a row.
def test_the_runs_are_added_up_in_the_engines_order(runs):
    same(bk.compare(Wander, "beta:2,5", 3, runs, processes=2), bk.compare(Wander, "beta:2,5", 3, runs))


def test_one_cell_is_played_by_all_processes_and_its_warning_comes_once(tmp_path):
    both = multiprocessing.Barrier(2)

    def meet():
        if not (mark := tmp_path / str(os.getpid())).exists():
            mark.touch()
            both.wait(HUNG)

    with pytest.warns(UserWarning, match="not on a tick") as warned:
        frame = bk.compare([doing(meet), "fem"], "beta:2,5", 5, 4, tick=0.3, processes=2)
    assert len(list(tmp_path.iterdir())) == 2 and [one.filename for one in warned] == [__file__]
    assert frame["regret"][0] == pytest.approx(0, abs=1e-12)  # 0.5 is rounded to 0.3, the best tick.


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_plays_all_brokers_and_stays_open(pool):
    with pool(2) as executor:
        for markets in [["beta:2,5", bk.Market.from_values([1, 2, 5])], ["tilt:0.3"]]:
            call = partial(bk.compare, [Wander, "mbs", "fem"], markets, [10, 300], 9, leap=True)
            same(call(executor=executor), call())


def test_a_market_is_sent_to_a_worker_once():
    class Counting:
        sizes = []

        def submit(self, *task):
            self.sizes.append(len(pickle.dumps(task)))
            done = Future()
            done.set_result(pool.submit(*task).result())
            return done

    with ProcessPoolExecutor(1) as pool:
        pool.submit(int).result()  # Its worker is older than the market.
        call = partial(bk.compare, Wander, bk.Market.from_values(range(10_000)), [5, 10, 20], 20)
        same(call(executor=Counting(), processes=1), call())
    assert len(Counting.sizes) >= 8 and 1 <= sum(size > 100_000 for size in Counting.sizes) <= 2  # Two are in flight.


def test_an_exception_arrives_with_its_traceback_and_ends_the_workers():
    class Odd(Exception):
        def __init__(self, first, second):
            super().__init__(first + second)

    def fail():
        raise Odd("no ", "pickle")

    with pytest.raises(ZeroDivisionError) as error:
        bk.compare([Wander, doing(lambda: 1 / 0)], "uniform", 1e12, 1, processes=2)
    assert "in observe" in str(error.value.__cause__)
    with pytest.raises(RuntimeError, match="Odd: no pickle"):
        bk.compare(doing(fail), "uniform", 9, processes=2)
    with pytest.raises(RuntimeError, match="ended with the exit code 3"):
        bk.compare([Wander, doing(lambda: os._exit(3))], "uniform", 1e12, 1, processes=2)
    assert multiprocessing.active_children() == []
    with ThreadPoolExecutor(3) as threads, pytest.raises(Odd):  # Leaving the pool waits for the other two cells.
        bk.compare([Wander, "mean", doing(fail)], "uniform", 1e12, 1, executor=threads)


@pytest.mark.parametrize("options, cause", [
    ({"processes": 0}, "processes is '0'"), ({"processes": 1.5}, "processes is '1.5'"),
    ({"processes": 2, "threads": 0}, "threads="), ({"executor": 4}, "method submit"),
    ({"executor": ThreadPoolExecutor}, "method submit"), ({"processes": 2, "bound": lambda *_: "1"}, "bound gave"),
    ({"processes": 2, "markets": ["uniform", "needle:60,1"]}, "cannot resolve")])
def test_bad_input_is_refused_before_any_run(options, cause):
    with pytest.raises(ValueError, match=cause):
        bk.compare(doing(lambda: 1 / 0), **{"markets": "uniform", "horizons": 9, **options})


def test_a_process_pool_refuses_a_lambda_and_stays_whole():
    with ProcessPoolExecutor(1) as pool:
        with pytest.raises(ValueError, match="cannot be sent to the worker processes"):
            bk.compare(lambda rng: Wander(rng), "uniform", 9, executor=pool)
        assert pool.submit(int).result() == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only there are the workers forked")
def test_a_default_that_a_library_has_fixed_is_no_choice(monkeypatch):
    """As on Python 3.14 after a loop of tqdm."""
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["forkserver", "fork", "spawn"])
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none=False: "forkserver")
    call = partial(bk.compare, lambda rng: Wander(rng), "uniform", 9, 4)
    same(call(processes=2), call())


SCRIPT = """
import multiprocessing, os, signal
import brokerage as bk

class Third(bk.TwoBitBroker):
    def post(self):
        return 1 / 3

    def observe(self, first, second):
        pass

class Stuck(Third):
    def observe(self, first, second):
        os.write(1, b"stuck\\n")
        while True:
            pass
"""


def test_spawned_workers_get_a_scripts_class_and_say_why_not_a_notebooks(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT + """
if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    class Hidden(Third):  # The workers do not find it, as they find no class of a notebook.
        pass
    print(bk.compare(Third, "beta:2,1", 9, processes=2).equals(bk.compare(Third, "beta:2,1", 9)))
    for broker in [Hidden, lambda: Third()]:
        try:
            bk.compare(broker, "uniform", 9, 1, processes=2)
        except ValueError as error:
            print("cannot be sent" in str(error))
""")
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=2 * HUNG)
    assert (done.stdout, done.stderr) == ("True\n" * 3, "")


@pytest.mark.parametrize("end, printed", [(lambda python: os.killpg(python.pid, signal.SIGINT), b"stopped []\n"),
                                          (subprocess.Popen.kill, b"")], ids=["Ctrl-C", "killed"])
def test_no_worker_outlives_the_call(end, printed):
    script = SCRIPT + """
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    bk.compare(Stuck, "uniform", 9, processes=2)
except KeyboardInterrupt:
    print("stopped", multiprocessing.active_children())
"""
    terminal, its_end = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=its_end, bufsize=0,
                          start_new_session=True) as python:
        try:
            assert python.stdout.readline() == python.stdout.readline() == b"stuck\n"
            assert select.select([terminal], [], [], HUNG)[0] and b"compare: " in os.read(terminal, 4096)
            end(python)
            assert python.communicate(timeout=HUNG)[0] == printed  # The pipe stays open as long as any worker lives.
        except BaseException:
            os.killpg(python.pid, signal.SIGKILL)
            raise
        finally:
            os.close(terminal)
            os.close(its_end)
