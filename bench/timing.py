"""How commands are timed, and how the tables are printed."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = ROOT / "build" / "brokerage"
REPEATS = 3


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost_of(*commands: list[str], repeats: int = REPEATS) -> Cost:
    """The least wall time, and the peak memory, of running the commands side by side."""
    seconds = []
    kilobytes = 0
    for _ in range(repeats):
        start = time.perf_counter()
        for process in [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]:
            _, status, usage = os.wait4(process.pid, 0)
            if status != 0:
                sys.exit(f"failed: {process.args!r}")
            kilobytes = max(kilobytes, usage.ru_maxrss)
        seconds.append(time.perf_counter() - start)
    return Cost(min(seconds), kilobytes / 1000)


def simulate(broker: str, market: str, horizon: float, runs: int, threads: int = 1) -> list[str]:
    return [str(PROGRAM), "simulate", "--broker", broker, "--market", market, "--horizon", f"{horizon:g}",
            "--runs", str(runs), "--threads", str(threads)]


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def table(*columns: str, section: str = "") -> None:
    print(f"\n## {section}\n" if section else "")
    row(*columns)
    print("|---" * len(columns) + "|")
