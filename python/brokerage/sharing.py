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
from .brokers import Maker
from .market import Market
from .processes import Processes, portable, start_method
from .running import Progress, end_if_abandoned

SECONDS_A_SHARE = 0.05
MOST_RUNS_A_SHARE = 100_000
IN_FLIGHT = 256  # The shares that an executor gets at a time, if the number of its workers is not known.


class Cell(NamedTuple):
    broker: str | Maker
    market: Market
    horizon: int


class Terms(NamedTuple):
    """What all cells have in common, as _core.Experiment takes it."""

    runs: int
    seed: int
    leap: bool
    tick: str | None


class Share(NamedTuple):
    call: str
    broker: int
    market: int
    horizon: int
    terms: Terms
    first: int
    runs: int


class Played(NamedTuple):
    regrets: list[float]
    next_runs: int  # How many runs the cell's next share should have.


@dataclass
class Stock:
    """The brokers and markets of one call, by their keys."""

    things: dict[int, Any] = field(default_factory=dict)
    caller: int | None = None  # The id of the process that made the call, unless the things were sent.
    job: _core.Job = field(default_factory=lambda: _core.Job(False, None))
    stopped: bool = False

    def heed(self, _rounds: int) -> None:
        if self.stopped:
            raise CancelledError


STOCKS: dict[str, Stock] = {}


def stock_of(call: str) -> Stock:
    """A worker forgets the other calls when a new one comes."""
    if (stock := STOCKS.get(call)) is None:
        for other, old in list(STOCKS.items()):
            if old.caller != os.getpid():
                STOCKS.pop(other, None)
        stock = STOCKS.setdefault(call, Stock())
    return stock


def cannot_send(error: Exception) -> ValueError:
    return ValueError(f"a broker cannot be sent to the worker processes ({error}); define it at the top level of a "
                      "module that they can import, or use processes= alone, with the start method 'fork'")


def unpacked(parcel: Any) -> Any:
    try:
        return pickle.loads(parcel) if isinstance(parcel, bytes) else parcel
    except (AttributeError, ImportError) as error:
        raise cannot_send(error) from None


def play(share: Share, parcels: dict[int, Any]) -> Played | None:
    """A worker's task. If it lacks the broker or the market, it gives None, and is sent both."""
    stock = stock_of(share.call)
    stock.things.update({key: unpacked(parcel) for key, parcel in parcels.items() if key not in stock.things})
    if share.broker not in stock.things or share.market not in stock.things:
        return None
    broker, market, (runs, seed, leap, tick) = stock.things[share.broker], stock.things[share.market], share.terms
    start = time.perf_counter()
    if isinstance(broker, str):
        spec, job = _core.parse_broker(os.fsencode(broker)), stock.job
    else:
        spec, job = _core.python_broker(broker, broker.exact, stock.heed), _core.Job(True, None)
    experiment = _core.Experiment(spec, market._law, share.horizon, str(runs), str(seed), False, leap, market._ends,
                                  tick)
    ready = time.perf_counter()
    try:
        regrets = _core.regrets_of_runs(job, experiment, share.first, share.runs)
    except Exception as error:
        if stock.caller == os.getpid() or (sendable := portable(error)) is error:
            raise
        raise sendable from error
    wanted = max(SECONDS_A_SHARE, 40 * (ready - start))  # Each share sets the cell up again.
    return Played(regrets, int(min(1 + share.runs * wanted / (time.perf_counter() - start), MOST_RUNS_A_SHARE)))


@dataclass
class Tally:
    """The state of one cell."""

    cell: Cell
    regrets: "array[float]"
    given: int = 0
    next_runs: int = 1


class Dealer:
    """The calling side."""

    def __init__(self, cells: list[Cell], terms: Terms) -> None:
        self.call, self.terms = uuid.uuid4().hex, terms
        self.stock = Stock({id(thing): thing for cell in cells for thing in (cell.broker, cell.market)}, os.getpid())
        self.parcels: dict[int, Any] = {}
        self.tallies = [Tally(cell, array("d", [0]) * terms.runs) for cell in cells]
        self.pending: dict[Future[Any], tuple[Tally, Share]] = {}
        self.finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def pickle_brokers(self) -> None:
        """For workers that have only plain pickle. Other executors, such as Dask's, get the brokers as they are."""
        try:
            self.parcels = {key: pickle.dumps(one) for key, one in self.stock.things.items() if isinstance(one, Maker)}
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise cannot_send(error) from None

    def parcel(self, key: int) -> Any:
        if key not in self.parcels:
            thing = self.stock.things[key]
            self.parcels[key] = pickle.dumps(thing) if isinstance(thing, Market) else thing
        return self.parcels[key]

    def next_share(self, tally: Tally) -> Share:
        first, (broker, market, horizon) = tally.given, tally.cell
        tally.given = min(first + tally.next_runs, self.terms.runs)
        return Share(self.call, id(broker), id(market), horizon, self.terms, first, tally.given - first)

    def send(self, executor: Any, tally: Tally, share: Share, keys: list[int]) -> None:
        future = executor.submit(play, share, {key: self.parcel(key) for key in keys})
        self.pending[future] = tally, share
        future.add_done_callback(self.finished.put)

    def deal(self, executor: Any, in_flight: int, progress: Progress) -> None:
        """The cells take turns, so a broker that fails on one of them fails early."""
        waiting = deque(sorted(self.tallies, key=lambda tally: -tally.cell.horizon))
        done, rounds = 0, self.terms.runs * sum(tally.cell.horizon for tally in waiting)
        shown = time.monotonic()
        while waiting or self.pending:
            while waiting and len(self.pending) < in_flight:
                tally = waiting.popleft()
                self.send(executor, tally, self.next_share(tally), [])
                if tally.given < self.terms.runs:
                    waiting.append(tally)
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
        (tally, share), answer = self.pending.pop(future), future.result()
        if answer is None:
            self.send(executor, tally, share, [share.broker, share.market])
            return 0
        tally.regrets[share.first:share.first + share.runs] = array("d", answer.regrets)
        tally.next_runs = answer.next_runs
        return share.runs * share.horizon

    def stop(self) -> None:
        """Shares on threads end now, and those in another's processes play to their end."""
        self.stock.stopped = True
        self.stock.job.stop()
        for future in self.pending:
            future.cancel()


def shared_out(cells: list[Cell], terms: Terms, executor: Any, workers: int | None,
               label: str) -> list[tuple[float, float | None]]:
    """The regret and the standard error of each cell. Without an executor, it starts that many processes."""
    dealer, progress = Dealer(cells, terms), Progress(label)
    own = Processes(min(workers or 1, len(cells) * terms.runs)) if executor is None else None
    if start_method() != "fork" if own else isinstance(executor, ProcessPoolExecutor):
        dealer.pickle_brokers()
    try:
        STOCKS[dealer.call] = dealer.stock
        if own:
            own.start()
        dealer.deal(own or executor, 2 * workers if workers else IN_FLIGHT, progress)
    finally:
        if own:
            own.close()
        dealer.stop()
        del STOCKS[dealer.call]
        progress.clear()
    return [_core.mean_of_regrets(tally.regrets.tolist()) for tally in dealer.tallies]
