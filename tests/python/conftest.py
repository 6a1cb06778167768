"""These tests run on the installed wheel, in a copy outside the checkout: see scripts/test-wheel.sh."""

import json
import os
import subprocess
from pathlib import Path

import pytest

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def checkout():
    return Path(os.environ.get("BROKERAGE_CHECKOUT", Path(__file__).resolve().parents[2]))


@pytest.fixture(scope="session")
def command(checkout):
    """The program's JSON, or the message with which it refuses."""
    def run(line):
        done = subprocess.run([checkout / "build/brokerage", *line.split(), "--json"], capture_output=True, text=True)
        return json.loads(done.stdout) if done.returncode == 0 else done.stderr.strip().removeprefix("brokerage: ")
    return run
