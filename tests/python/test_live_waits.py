"""A live broker that waits for its file, or plays its rounds again: other threads, and Ctrl-C."""

import copy
import itertools
import signal
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest

import brokerage as bk

READER, WRITER = "BEGIN; SELECT * FROM rounds", "BEGIN EXCLUSIVE"


@pytest.fixture
def broker(tmp_path):
    return bk.Broker("fem", path=tmp_path / "shop.db")


@contextmanager
def locked(path, script):
    with closing(sqlite3.connect(path, check_same_thread=False)) as database:
        database.executescript(script)
        yield database


@contextmanager
def signalled(handler):
    """The handler runs once, in a call of the broker that has lasted for several ticks of a timer."""
    def in_the_engine(_number, frame):
        if frame.f_code.co_filename == bk.live.__file__ and next(ticks) == 3:
            handler()

    ticks = itertools.count()
    before = signal.signal(signal.SIGALRM, in_the_engine)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def ctrl_c():
    raise KeyboardInterrupt


@pytest.mark.parametrize("lock", [READER, WRITER])
def test_another_thread_can_let_go_of_the_file(broker, lock):
    with locked(broker.path, lock) as database:
        (timer := threading.Timer(0.1, database.rollback)).start()
        broker.observe(0.1, 0.3)
        timer.join()
    assert (broker.round, broker.post()) == (2, 0.2)


def test_threads_that_share_a_broker_take_turns(broker):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: (broker.observe(i / 40, i / 40), broker.round), range(40)))
    with closing(sqlite3.connect(broker.path)) as database:
        recorded = [first for [first] in database.execute("SELECT first FROM rounds WHERE round <= 40 ORDER BY first")]
    assert recorded == [i / 40 for i in range(40)] and broker.round == 41


@pytest.mark.parametrize("lock", [READER, WRITER])
def test_ctrl_c_in_a_wait_records_nothing(broker, lock):
    assert broker.post() == 0.5
    with locked(broker.path, lock) as database, pytest.raises(KeyboardInterrupt):
        with signalled(lambda: (database.rollback(), ctrl_c())):  # The file is free, and yet nothing is written.
            broker.observe(0.9, 0.9)
    assert (broker.round, broker.post(), bk.Broker.open(broker.path).round) == (1, 0.5, 1)
    broker.observe(0.1, 0.3)
    assert broker.post() == copy.copy(broker).post() == bk.Broker.open(broker.path).post() == 0.2


def test_after_ctrl_c_feedback_still_answers_the_price_that_was_out(broker):
    broker.post()
    with locked(broker.path, READER), pytest.raises(KeyboardInterrupt), signalled(ctrl_c):
        broker.observe(0.9, 0.9)
    bk.Broker.open(broker.path).observe(0.1, 0.3)
    assert broker.round == 2
    with pytest.raises(ValueError, match="round 1 .* recorded by someone else"):
        broker.observe(0.9, 0.9)


def test_ctrl_c_ends_an_opening(broker):
    with locked(broker.path, WRITER), pytest.raises(KeyboardInterrupt), signalled(ctrl_c):
        bk.Broker.open(broker.path)


def test_ctrl_c_ends_a_copy():
    state = bk.Broker("fixed:1/2").__getstate__()
    state["_live"] = state["_live"][0], bytes(4 * 10 ** 8)  # Rounds for many seconds.
    with pytest.raises(KeyboardInterrupt), signalled(ctrl_c):
        bk.Broker.__new__(bk.Broker).__setstate__(state)


def test_a_signal_handler_cannot_enter_the_call_that_it_interrupts(broker):
    with locked(broker.path, WRITER), pytest.raises(RuntimeError, match="signal handler"), signalled(broker.post):
        broker.observe(0.9, 0.9)
    assert broker.round == 1


def test_python_ends_cleanly_while_a_daemon_thread_uses_a_broker(broker):
    script = f"""
import threading, brokerage as bk
broker, started = bk.Broker.open({str(broker.path)!r}), threading.Event()
def watch():
    while broker.round:
        started.set()
threading.Thread(target=watch, daemon=True).start()
started.wait()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
