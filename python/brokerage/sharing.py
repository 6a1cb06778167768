"""Shares the runs of a comparison out among the workers of an executor.

A share is some runs of one cell, sized by the time that its earlier shares took. So one cell, or cells of very unequal
cost, keep all workers busy. It names its broker and its market by keys. A thread or a fresh fork finds them in memory.
Any other worker asks for them once, and keeps them.
"""

import os
import pickle
import time
import uuid
from array import array
from collections import deque
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from . import _core
from .arguments import experiment_of, needs_python
from .brokers import Maker
from .market import Market
from .options import Options
from .processes import Processes, portable, start_method
from .running import Progress, end_if_abandoned
from .settings import OwnMarket

SECONDS_A_SHARE = 0.05
MOST_RUNS_A_SHARE = 100_000
IN_FLIGHT = 256  # The shares that an executor gets at a time, if the number of its workers is not known.


class Cell(NamedTuple):
    broker: str | Maker
    market: Market | OwnMarket
    horizon: int

    @property
    def in_python(self) -> bool:
        return needs_python(self.broker, self.market)


class Share(NamedTuple):
    call: str
    broker: int
    market: int
    horizon: int
    options: Options
    first: int
    runs: int


class Played(NamedTuple):
    regrets: list[float]
    next_runs: int  # How many runs the cell's next share should have.


@dataclass
class Registry:
    """The brokers and markets of one call, by their keys."""

    by_key: dict[int, Any] = field(default_factory=dict)
    caller: int | None = None  # The id of the process that made the call, unless they were sent.
    job: _core.Job = field(default_factory=lambda: _core.Job(False, None))
    stopped: bool = False

    def raise_if_stopped(self, _rounds: int) -> None:
        if self.stopped:
            raise CancelledError


REGISTRIES: dict[str, Registry] = {}


def registry_of(call: str) -> Registry:
    """A worker forgets the other calls when a new one comes."""
    if (registry := REGISTRIES.get(call)) is None:
        for other, old in list(REGISTRIES.items()):
            if old.caller != os.getpid():
                REGISTRIES.pop(other, None)
        registry = REGISTRIES.setdefault(call, Registry())
    return registry


def cannot_send(error: Exception) -> ValueError:
    return ValueError(f"a broker or a market cannot be sent to the worker processes ({error}); define it at the top "
                      "level of a module that they can import, or use processes= alone, with the start method 'fork'")


def unpickled(parcel: Any) -> Any:
    try:
        return pickle.loads(parcel) if isinstance(parcel, bytes) else parcel
    except (AttributeError, ImportError) as error:
        raise cannot_send(error) from None


def play(share: Share, parcels: dict[int, Any]) -> Played | None:
    """A worker's task. If it lacks the broker or the market, it gives None, and is sent both."""
    registry = registry_of(share.call)
    registry.by_key.update({key: unpickled(parcel) for key, parcel in parcels.items() if key not in registry.by_key})
    if share.broker not in registry.by_key or share.market not in registry.by_key:
        return None
    broker, market = registry.by_key[share.broker], registry.by_key[share.market]
    start = time.perf_counter()
    job = _core.Job(True, None) if needs_python(broker, market) else registry.job
    spec = (_core.parse_broker(os.fsencode(broker)) if isinstance(broker, str)
            else _core.python_broker(broker, broker.exact, registry.raise_if_stopped))
    experiment = experiment_of(spec, market, share.horizon, share.options)
    ready = time.perf_counter()
    try:
        regrets = _core.regrets_of_runs(job, experiment, share.first, share.runs)
    except Exception as error:
        if registry.caller == os.getpid() or (sendable := portable(error)) is error:
            raise
        raise sendable from error
    wanted = max(SECONDS_A_SHARE, 40 * (ready - start))  # Each share sets the cell up again.
    return Played(regrets, int(min(1 + share.runs * wanted / (time.perf_counter() - start), MOST_RUNS_A_SHARE)))


@dataclass
class CellState:
    """How far the runs of one cell have got."""

    cell: Cell
    regrets: "array[float]"
    given: int = 0
    next_runs: int = 1


class Scheduler:
    """The calling side, which hands out the shares and collects their regrets."""

    def __init__(self, cells: list[Cell], runs: int, options: Options) -> None:
        self.call, self.runs, self.options = uuid.uuid4().hex, runs, options
        self.registry = Registry({id(one): one for cell in cells for one in (cell.broker, cell.market)}, os.getpid())
        self.parcels: dict[int, Any] = {}
        self.states = [CellState(cell, array("d", [0]) * runs) for cell in cells]
        self.pending: dict[Future[Any], tuple[CellState, Share]] = {}
        self.finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def pickle_brokers(self) -> None:
        """For workers that have only plain pickle. Other executors, such as Dask's, get the brokers as they are."""
        try:
            self.parcels = {key: pickle.dumps(one) for key, one in self.registry.by_key.items()
                            if isinstance(one, (Maker, OwnMarket))}
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise cannot_send(error) from None

    def parcel(self, key: int) -> Any:
        if key not in self.parcels:
            thing = self.registry.by_key[key]
            self.parcels[key] = pickle.dumps(thing) if isinstance(thing, Market) else thing
        return self.parcels[key]

    def next_share(self, state: CellState) -> Share:
        first, (broker, market, horizon) = state.given, state.cell
        state.given = min(first + state.next_runs, self.runs)
        return Share(self.call, id(broker), id(market), horizon, self.options, first, state.given - first)

    def send(self, executor: Any, state: CellState, share: Share, keys: list[int]) -> None:
        future = executor.submit(play, share, {key: self.parcel(key) for key in keys})
        self.pending[future] = state, share
        future.add_done_callback(self.finished.put)

    def run(self, executor: Any, in_flight: int, progress: Progress) -> None:
        """The cells take turns, so a broker that fails on one of them fails early."""
        waiting = deque(sorted(self.states, key=lambda state: -state.cell.horizon))
        done, rounds = 0, self.runs * sum(state.cell.horizon for state in waiting)
        shown = time.monotonic()
        while waiting or self.pending:
            while waiting and len(self.pending) < in_flight:
                state = waiting.popleft()
                self.send(executor, state, self.next_share(state), [])
                if state.given < self.runs:
                    waiting.append(state)
            try:
                future = self.finished.get(timeout=0.1)
            except Empty:
                pass
            else:
                done += self.take(executor, future)
            if time.monotonic() - shown > 0.1:
                shown = time.monotonic()
                end_if_abandoned()
                progress.show(done / rounds)

    def take(self, executor: Any, future: Future[Any]) -> int:
        """Gives the rounds that were played."""
        (state, share), answer = self.pending.pop(future), future.result()
        if answer is None:
            self.send(executor, state, share, [share.broker, share.market])
            return 0
        state.regrets[share.first:share.first + share.runs] = array("d", answer.regrets)
        state.next_runs = answer.next_runs
        return share.runs * share.horizon

    def stop(self) -> None:
        """Shares on threads end now, and those in another's processes play to their end."""
        self.registry.stopped = True
        self.registry.job.stop()
        for future in self.pending:
            future.cancel()


def shared_out(cells: list[Cell], runs: int, options: Options, executor: Any, workers: int | None,
               label: str) -> list[tuple[float, float | None]]:
    """The regret and the standard error of each cell. Without an executor, it starts that many processes."""
    scheduler, progress = Scheduler(cells, runs, options), Progress(label)
    own = Processes(min(workers or 1, len(cells) * runs)) if executor is None else None
    if start_method() != "fork" if own else isinstance(executor, ProcessPoolExecutor):
        scheduler.pickle_brokers()
    try:
        REGISTRIES[scheduler.call] = scheduler.registry
        if own:
            own.start()
        scheduler.run(own or executor, 2 * workers if workers else IN_FLIGHT, progress)
    finally:
        if own:
            own.close()
        scheduler.stop()
        del REGISTRIES[scheduler.call]
        progress.clear()
    return [_core.mean_of_regrets(state.regrets.tolist()) for state in scheduler.states]
