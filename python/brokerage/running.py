"""Runs the engine so that Ctrl-C stops it, and a long call shows its progress."""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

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


class Worker(threading.Thread, Generic[Result]):
    """A pool would take no work once the main thread has ended. This is no daemon, for the interpreter must not be
    torn down under the engine."""

    def __init__(self, work: Callable[[], Result]) -> None:
        super().__init__(name="brokerage", daemon=False)
        self.work = work
        self.outcome: Future[Result] = Future()

    def run(self) -> None:
        try:
            self.outcome.set_result(self.work())
        except BaseException as error:
            self.outcome.set_exception(error)


def end_if_abandoned() -> None:
    """Ends a daemon thread when only workers keep the interpreter alive."""
    if threading.current_thread().daemon and not any(
            not thread.daemon and not isinstance(thread, Worker) and thread.is_alive()
            for thread in threading.enumerate()):
        raise SystemExit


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
        end_if_abandoned()
        worker = Worker(lambda: work(job))
        try:
            try:
                worker.start()
            except RuntimeError:  # Python 3.12 starts no thread while it shuts down.
                return work(job)
            while not wait([worker.outcome], timeout=0.1).done:
                end_if_abandoned()
                self.progress.show(job.done)
            return worker.outcome.result()
        finally:
            job.stop()
