"""The rows of the Python package, as `make python` leaves it."""

import signal
import statistics
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial

from bench.timing import REPEATS, ROOT, cost_of, duration, row, simulate, table


def least_seconds(work: Callable[[], object]) -> float:
    seconds = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def median_gain(work: Callable[..., object]) -> float:
    """Of two processes over one. A virtual core's speed varies, and one core is at its best more often than two are. So
    least times would not compare, and the two take turns instead."""
    return statistics.median(timeit.timeit(work, number=1) / timeit.timeit(partial(work, processes=2), number=1)
                             for _ in range(7))


def seconds_to_stop(work: Callable[[], object]) -> float:
    """From Ctrl-C, after a second and a half, until the work is idle on all threads."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    pressed = time.perf_counter() + 1.5
    signal.setitimer(signal.ITIMER_REAL, 1.5)
    try:
        work()
    except KeyboardInterrupt:
        busy = -1.0
        while time.process_time() - busy > 0.002:
            busy = time.process_time()
            time.sleep(0.01)
        return time.perf_counter() - pressed
    sys.exit("The call ended before it could be stopped.")


def measure_python_package() -> None:
    sys.path.insert(0, str(ROOT / "build/python"))
    import brokerage as bk

    class Creep(bk.FullFeedbackBroker):
        price = 0.5

        def post(self) -> float:
            return self.price

        def observe(self, first: float, second: float) -> None:
            self.price += (first - self.price) / 100

    class Still(bk.Setting):
        def reward(self, price: float) -> float:
            return 0.5

        def best_price(self) -> float:
            return 0.5

        def draw(self, price: float) -> tuple[float, float]:
            return 0.3, 0.6

    def alone() -> None:
        broker = Creep()
        for _ in range(10 ** 6):
            broker.post()
            broker.observe(0.3, 0.6)

    table("Work", "Cost", section="Python")
    ratios = [least_seconds(lambda: bk.simulate(broker, "beta:2,5", 1e6, runs))
              / cost_of(simulate(broker, "beta:2,5", 1e6, runs, threads=1024)).seconds
              for broker, runs in [("fem", 500), ("mean", 50), ("bracket", 4000)]]
    row("`simulate` of `fem`, `mean` and `bracket`, on all cores",
        "{:.2f}, {:.2f} and {:.2f} times the time of the command".format(*ratios))
    extra = (least_seconds(lambda: bk.simulate(Creep, "beta:2,5", 1e4, 100)) - least_seconds(alone)) / 1e6
    row("A round of a broker written in Python", f"{duration(extra)}, on top of the time in its own methods")
    whole = least_seconds(lambda: bk.simulate("fixed:1/2", Still, 1e6, 1)) / 1e6
    row("A round of a market written in Python", f"{duration(whole)}, with methods that only return a constant")
    grids: list[tuple[list[str], list[float]]] = [(["beta:2,5"], [1e5]), (["uniform", "beta:2,5"], [100, 1e3, 5e4])]
    gains = [median_gain(partial(bk.compare, Creep, *grid)) for grid in grids]
    row("`compare` of a Python broker with `processes=2`",
        "{:.2f} times as fast on one cell, and {:.2f} on six of unequal cost (medians of 7)".format(*gains))
    calls: list[Callable[[], object]] = [
        lambda: bk.simulate("fem", "uniform", 1e12), lambda: bk.simulate("mbs", "atoms:1/3=1", 1e12),
        lambda: bk.simulate(Creep, "uniform", 1e12), lambda: bk.exact("mbs", "beta:2,5", 3e6), bk.verify]
    slowest = max(map(seconds_to_stop, calls))
    row("From Ctrl-C until the work has stopped", f"{duration(slowest)}, for the slowest of five kinds of call")
