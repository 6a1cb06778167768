"""Worker processes that can be ended at once, in the middle of their work. Those of concurrent.futures cannot."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any

import numpy as np


def start_method() -> str:
    """The program's choice, if it has made one. Only a fork hands on lambdas and the classes of a notebook.

    Python's default is no choice, for any use of multiprocessing, such as a lock of tqdm's, sets the method to it.
    """
    method = multiprocessing.get_start_method(allow_none=True)
    if method is not None and method != multiprocessing.get_all_start_methods()[0]:
        return method
    return "fork" if sys.platform == "linux" else "spawn"


def portable(error: BaseException) -> BaseException:
    """The error if it survives pickling, and else one with its text."""
    try:
        pickle.loads(pickle.dumps(error))
        return error
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")


def end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which ends all workers.
    threading.Thread(target=end_with_parent, daemon=True).start()
    np.random.seed()  # Or a broker that uses NumPy's global generator would draw the same in every fork.
    with suppress(EOFError, ConnectionError):
        while True:
            work, arguments = pipe.recv()
            answer: tuple[Any, str | None]
            try:
                answer = work(*arguments), None
            except BaseException as error:
                answer = portable(error), traceback.format_exc()
            for stream in filter(None, [sys.stdout, sys.stderr]):
                stream.flush()
            pipe.send(answer)


class WorkerTraceback(Exception):
    """Where in a worker an exception was raised. It is shown as that exception's cause."""


class Processes:
    """An executor, in which a thread waits for each process. close() must follow start(), even if that fails."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.workers: list[tuple[BaseProcess, Connection]] = []
        self.idle: SimpleQueue[tuple[BaseProcess, Connection]] = SimpleQueue()
        self.threads = ThreadPoolExecutor(count)

    def start(self) -> None:
        context: Any = multiprocessing.get_context(start_method())
        for _ in range(self.count):
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=serve, args=(theirs,), name="brokerage", daemon=True)
                process.start()
                self.workers.append((process, ours))
            self.idle.put((process, ours))

    def submit(self, work: Callable[..., Any], /, *arguments: Any) -> Future[Any]:
        return self.threads.submit(self.ask, work, arguments)

    def ask(self, work: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        process, pipe = self.idle.get()
        try:
            pipe.send((work, arguments))
            answer, where = pipe.recv()
        except (EOFError, ConnectionError):
            process.join(1)
            guard = "" if start_method() == "fork" else ", or the script lacks `if __name__ == '__main__':`"
            raise RuntimeError(f"a worker process ended with the exit code {process.exitcode}; perhaps a broker "
                               f"crashed or ran out of memory{guard}") from None
        finally:
            self.idle.put((process, pipe))
        if where is not None:
            raise answer from WorkerTraceback(f"\n{where}")
        return answer

    def close(self) -> None:
        for process, _ in self.workers:
            process.kill()
        self.threads.shutdown(cancel_futures=True)
        for process, pipe in self.workers:
            process.join()
            pipe.close()
