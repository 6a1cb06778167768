"""Runs the engine so that Ctrl-C stops it, and a long call shows its progress."""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from . import _core

Result = TypeVar("Result")


class Progress:
    """One line on standard error, in a terminal or a notebook, from the second second of a call until its end."""

    def __init__(self, label: str) -> None:
        self.label = label
        self.start = time.monotonic()
        self.width = 0

    def show(self, share: float) -> None:
        """A share of 0 stands for an unknown one."""
        seconds = time.monotonic() - self.start
        if seconds < 1 or sys.stderr is None or not (sys.stderr.isatty() or "ipykernel" in sys.modules):
            return
        line = f"{self.label}: {seconds:.0f} s"
        if 0 < share <= 1:
            line += f", {share:.0%} done, about {seconds * (1 - share) / share:.0f} s left"
        self.width = max(self.width, len(line))
        print(f"\r{line:{self.width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)


class Call:
    """The engine's work for one call. Python brokers play on this thread, and all else is watched from it."""

    def __init__(self, label: str, threads: object = None) -> None:
        self.progress = Progress(label)
        self.threads = None if threads is None else str(threads)
        self.python_rounds = 0  # How many the Python brokers will play, if that is known.
        self.played: dict[object, int] = {}

    def reporter(self) -> Callable[[int], None]:
        """For one Python broker to tell its rounds."""
        def report(rounds: int) -> None:
            self.played[report] = rounds
            self.progress.show(sum(self.played.values()) / self.python_rounds if self.python_rounds else 0)
        return report

    def run(self, work: Callable[[_core.Job], Result], in_python: bool = False) -> Result:
        job = _core.Job(in_python, self.threads)
        self.progress.start = time.monotonic()
        try:
            return work(job) if in_python else self.watch(work, job)
        finally:
            self.progress.clear()

    def watch(self, work: Callable[[_core.Job], Result], job: _core.Job) -> Result:
        pool = ThreadPoolExecutor(1)
        try:
            future = pool.submit(work, job)
            while not wait([future], timeout=0.1).done:
                self.progress.show(job.done)
            return future.result()
        finally:
            job.stop()
            pool.shutdown(wait=False)
