"""Measures time and memory, and prints the tables of docs/performance.md."""

import math
import random
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain

from bench.live import measure_live_brokers
from bench.pipeline import measure_pipeline
from bench.python_package import measure_python_package
from bench.timing import PROGRAM, ROOT, cost_of, duration, row, simulate, table


@contextmanager
def file_of(lines: Iterable[object]) -> Iterator[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.writelines(f"{line}\n" for line in lines)
        file.flush()
        yield file.name


def work(broker: str, market: str, horizon: float, market_in_words: str = "") -> str:
    exponent = str(round(math.log10(horizon))).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"`{broker}` on {market_in_words or f'`{market}`'}, T = 10{exponent}"


def run_time(broker: str, market: str, horizon: float, runs: int) -> float:
    return cost_of(simulate(broker, market, horizon, runs)).seconds / runs


def one_run(broker: str, market: str, horizon: float, runs: int, *, textbook_runs: int = 0, words: str = "") -> None:
    cost = duration(run_time(broker, market, horizon, runs))
    if textbook_runs:
        textbook = cost_of([str(PROGRAM.with_name("textbook")), broker, f"{horizon:g}", str(textbook_runs)])
        cost += f"; the textbook takes {duration(textbook.seconds / textbook_runs)}"
    row(work(broker, market, horizon, words), cost)


def long_run(broker: str, market: str, *options: str, words: str = "") -> None:
    cost = cost_of([*simulate(broker, market, 1e9, 1), *options], repeats=1)
    row(work(broker, market, 1e9, words), f"{duration(cost.seconds)} and {cost.megabytes:.0f} MB")


def single_runs() -> None:
    table("Work", "Cost", section="One run of a broker")
    one_run("fem", "uniform", 1e3, 20_000, textbook_runs=20_000)
    one_run("fem", "uniform", 1e7, 30, textbook_runs=1)
    long_run("fem", "uniform")
    one_run("mbs", "beta:2,1", 1e8, 1000, textbook_runs=1)
    one_run("mbs", "beta:2,1", 1e12, 10)
    one_run("bracket", "beta:2,1", 1e10, 50)
    one_run("backtrack", "beta:2,1", 1e10, 50)
    one_run("fepsi", "four-atoms:1/8", 1e6, 2000, textbook_runs=10)
    draw = random.Random(1)
    bids = [round(2 * draw.lognormvariate(4.5, 0.6)) / 2 for _ in range(1200)]
    with file_of(bids) as path:
        words = f"a file of {len(set(bids))} distinct bids"
        one_run("fepsi", f"file:{path}", 1e7, 1, words=words)
        long_run("fepsi", f"file:{path}", words=words)
        long_run("ticks", f"file:{path}", "--tick", "0.01", words=f"{words}, in cents")


def growth_of_fepsi() -> None:
    table("`fepsi` on", "From T = 10⁵ to 10⁶", "From T = 10⁶ to 10⁷", "At T = 10⁷")
    for words, market, runs in [("`uniform`", "uniform", 1000),
                                ("Half `uniform`, half two atoms", "0.5*uniform+0.5*atoms:0.3=0.5,0.8=0.5", 100),
                                ("10,000 atoms", "atoms:" + ",".join(f".{i:04}=1e-4" for i in range(10_000)), 10)]:
        times = [run_time("fepsi", market, 10 ** (5 + i), max(1, runs // 10 ** i)) for i in range(3)]
        row(words, *(f"{later / earlier:.1f} times as long" for earlier, later in zip(times, times[1:])),
            duration(times[-1]))


def markets_and_threads() -> None:
    table("Work", "Cost")
    for broker, market, runs in [("fem", "beta:2,5", 30), ("mean", "beta:2,5", 10),
                                 ("mean", "0.5*beta:2,5+0.5*beta:5,2", 10)]:
        ratio = run_time(broker, market, 1e7, runs) / run_time(broker, "uniform", 1e7, runs)
        row(work(broker, market, 1e7), f"{ratio:.1f} times its time on `uniform`")
    apart = cost_of(*[simulate("fem", "uniform", 1e5, 2000)] * 2).seconds
    share = apart / cost_of(simulate("fem", "uniform", 1e5, 4000, threads=2)).seconds
    row("`fem`, 4000 runs on two threads", f"{share:.0%} of the speed of two separate processes")


def stepwise(broker: str, market: str, horizon: float) -> float:
    return cost_of([*simulate(broker, market, horizon, 1), "--stepwise"]).seconds


def drift() -> None:
    table("Work", "Cost of a round", section="Markets that drift")
    for market in ["switch(uniform; uniform:0.4,0.9; every=1)", "slide(uniform:0.1,0.6; by=0.3)"]:
        ratio = stepwise("mean", market, 1e7) / stepwise("mean", "uniform", 1e7)
        row(work("mean", market, 1e7), f"{ratio:.1f} times that on `uniform`")
    for broker, other, market, horizon in [("track", "bracket", "beta:2,1", 1e7), ("recent", "fem", "uniform", 1e6)]:
        ratio = stepwise(broker, market, horizon) / stepwise(other, market, horizon)
        row(work(broker, market, horizon), f"{ratio:.1f} times that of `{other} --stepwise`")


def roles() -> None:
    wide, words = "roles(uniform:0.1,0.6; uniform:0.3,1)", "two overlapping uniform laws"
    table("Work", "Cost", section="Fixed roles")
    one_run("zoom", wide, 1e10, 20, words=words)
    one_run("zoom", "roles(atoms:1/3=1; atoms:1/3=1)", 1e10, 5, words="one shared atom, without ticks")
    for horizon, runs in [(1e4, 500), (1e7, 1)]:
        fem = cost_of([*simulate("fem", "uniform", horizon, runs), "--stepwise"]).seconds / runs
        ratio = run_time("cross", wide, horizon, runs) / fem
        row(work("cross", wide, horizon, words), f"{ratio:.1f} times that of `fem --stepwise` on `uniform`")
    draw = random.Random(1)
    with (file_of(draw.lognormvariate(5, 0.5) for _ in range(10 ** 6)) as asks,
          file_of(draw.lognormvariate(5.2, 0.5) for _ in range(10 ** 6)) as bids):
        cost = cost_of([str(PROGRAM), "market", f"roles(file:{asks}; file:{bids})"])
    row("`market` on two files of a million different values", f"{cost.seconds:.1f} s and {cost.megabytes:.0f} MB")


def features() -> None:
    def linear(count: int) -> str:
        return f"linear(uniform:0,0.3; base=0.2; slopes={','.join([f'3/{10 * count}'] * count)})"
    table("Work", "Cost of a round", section="Features")
    plain = stepwise("fem", "uniform", 1e6)
    for broker in ["filter", "regress"]:
        ratio = stepwise(broker, linear(5), 1e6) / plain
        row(work(broker, "", 1e6, "5 features"), f"{ratio:.1f} times that of `fem --stepwise` on `uniform`")
    for broker in ["filter", "regress"]:
        row(work(broker, "", 1e3, "200 features"), duration(stepwise(broker, linear(200), 1e3) / 1e3))


def defaults() -> None:
    table("Work", "`auto`", "`auto-bits`", section="The default brokers")
    in_cents = [f"file:{ROOT}/examples/synthetic-bids.csv", "--column", "max_bid", "--tick", "0.01"]
    for words, (market, *options), horizon, runs in [("`beta:2,5`", ["beta:2,5"], 1e6, 1),
                                                     ("the example bids in cents", in_cents, 1e6, 1),
                                                     ("the same", in_cents, 1e3, 300)]:
        costs = [cost_of([*simulate(broker, market, horizon, runs), *options]) for broker in ["auto", "auto-bits"]]
        row(f"A round on {words}, T = {horizon:,.0f}",
            *(f"{duration(cost.seconds / horizon / runs)}, in {cost.megabytes:.0f} MB" for cost in costs))


def replays(words: str, places: int) -> None:
    draw = random.Random(1)
    lines = (f"synthetic,3,{round(draw.lognormvariate(5, 0.5), places)}" for _ in range(10 ** 7))
    with file_of(chain(["lot,days,bid"], lines)) as path:
        costs = {broker: cost_of([str(PROGRAM), "replay", path, "--column", "bid", "--broker", broker])
                 for broker in ["fem", "fepsi", "mbs", "backtrack", "grid-hedge"]}
    times = ", ".join(f"`{broker}` {cost.seconds:.1f} s" for broker, cost in costs.items())
    row(f"`replay` of ten million values {words}",
        f"{times}; at most {max(cost.megabytes for cost in costs.values()):.0f} MB")


def large_files() -> None:
    table("Work", "Cost", section="Large files")
    replays("in cents", 2)
    replays("of 17 digits, all different", 17)
    draw = random.Random(1)
    with file_of(draw.lognormvariate(5, 0.5) for _ in range(2 * 10 ** 6)) as path:
        market = f"file:{path}"
        costs = [cost_of([str(PROGRAM), "market", market]),
                 *(cost_of(simulate(broker, market, 1e4, 10)) for broker in ["fem", "fepsi", "mbs", "bracket"])]
    seconds, megabytes = max(cost.seconds for cost in costs), max(cost.megabytes for cost in costs)
    row("`market`, or 10 runs of T = 10⁴, on a file of 2 million different values",
        f"At most {seconds:.1f} s and {megabytes:.0f} MB, over four brokers")


def computing_and_reproducing() -> None:
    table("Work", "Cost", section="Computing and reproducing")
    exact = cost_of([str(PROGRAM), "exact", "--broker", "mbs", "--market", "beta:2,5", "--horizon", "1e6"])
    row(f"`exact` for {work('mbs', 'beta:2,5', 1e6)}", duration(exact.seconds))
    measure_pipeline()


def main() -> None:
    single_runs()
    growth_of_fepsi()
    markets_and_threads()
    drift()
    roles()
    features()
    defaults()
    large_files()
    computing_and_reproducing()
    measure_python_package()  # These two come last, for a child process starts with the peak memory of its parent.
    measure_live_brokers()


if __name__ == "__main__":
    main()
