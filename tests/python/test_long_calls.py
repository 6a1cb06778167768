"""Each call here would run for minutes or days. The user waits for its progress, and presses Ctrl-C."""

import os
import pty
import select
import signal
import subprocess
import sys

import pytest

SCRIPT = """
import signal
import brokerage as bk

signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background starts with it ignored.

class BuiltIn(bk.TwoBitBroker):  # No line of Python runs in its rounds.
    post, observe = (0.5).__float__, max

try:
    bk.{}
except KeyboardInterrupt:
    print(bk.simulate("fixed:0", "uniform", 8).regret)
"""
HUNG = 60  # Seconds. `make bench` measures how soon a call stops.


@pytest.mark.parametrize("call, shown", [
    ("simulate('fem', 'uniform', 1e12)", b"simulate: "), ("simulate('mean', 'uniform', 1e6, runs=1e6)", b"% done"),
    ("simulate('bracket', 'atoms:1/3=1', 1e12)", b"simulate: "), ("simulate(BuiltIn, 'uniform', 1e12)", b"% done"),
    ("trace('mean', 'uniform', 1e12)", b"trace: "), ("trace(BuiltIn, 'uniform', 1e12)", b"% done"),
    ("compare(['grid-hedge', 'mean'], 'uniform', 1e9)", b"compare: ")])
def test_a_long_call_shows_progress_and_ctrl_c_stops_it(call, shown):
    terminal, its_end = pty.openpty()
    command = [sys.executable, "-c", SCRIPT.format(call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=its_end) as python:
        try:
            seen = b""
            while shown not in seen:
                assert select.select([terminal], [], [], HUNG)[0], seen
                seen += os.read(terminal, 4096)
            python.send_signal(signal.SIGINT)
            assert python.communicate(timeout=HUNG)[0] == b"4.0\n"
            assert python.returncode == 0
        finally:
            python.kill()
            os.close(terminal)
            os.close(its_end)
