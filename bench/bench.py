"""Times the program beside the textbook and beside release 1.0.0, and prints the table of docs/performance.md."""

import random
import tempfile

from bench.against_release import compare_with_release
from bench.python_package import measure_python_package
from bench.timing import PROGRAM, cost_of, duration, row, simulate


def ours(broker: str, market: str, horizon: float, runs: int) -> float:
    return cost_of(simulate(broker, market, horizon, runs)).seconds / runs


def textbook(broker: str, horizon: float, runs: int) -> float:
    return cost_of([str(PROGRAM.with_name("textbook")), broker, f"{horizon:g}", str(runs)]).seconds / runs


def speed_up(broker: str, market: str, horizon: float, runs: tuple[int, int], target: int) -> None:
    fast, slow = ours(broker, market, horizon, runs[0]), textbook(broker, horizon, runs[1])
    row(f"`{broker}`, `{market}`, T = {horizon:.0e}", f"{target}× the textbook",
        f"{slow / fast:.1f}×: {duration(fast)} a run against {duration(slow)}", slow / fast >= target)


def scaling(name: str, market: str, runs: int) -> None:
    times = [ours("fepsi", market, horizon, max(1, runs // 10 ** i)) for i, horizon in enumerate([1e5, 1e6, 1e7])]
    ratios = [later / earlier for earlier, later in zip(times, times[1:])]
    row(f"`fepsi`, {name}, T = 1e+05 to 1e+07", "at most 13× the time for 10× the horizon",
        f"{ratios[0]:.1f}× and {ratios[1]:.1f}×; the last takes {duration(times[-1])}", max(ratios) <= 13)


def replays(name: str, places: int) -> None:
    draw = random.Random(1)
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.write("lot,days,bid\n")
        file.writelines(f"synthetic,3,{round(draw.lognormvariate(5, 0.5), places)}\n" for _ in range(10 ** 7))
        file.flush()
        costs = {broker: cost_of([str(PROGRAM), "replay", file.name, "--column", "bid", "--broker", broker])
                 for broker in ["fem", "fepsi", "mbs", "backtrack", "grid-hedge"]}
    megabytes = max(cost.megabytes for cost in costs.values())
    row(f"`replay`, ten million values {name}", "under 10 s and 1 GB",
        ", ".join(f"`{broker}` {cost.seconds:.1f} s" for broker, cost in costs.items()) + f"; {megabytes:.0f} MB",
        megabytes < 1000 and all(cost.seconds < 10 for cost in costs.values()))


def large_market() -> None:
    draw = random.Random(1)
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.writelines(f"{draw.lognormvariate(5, 0.5)}\n" for _ in range(2 * 10 ** 6))
        file.flush()
        market = f"file:{file.name}"
        costs = [cost_of([str(PROGRAM), "market", market]),
                 *(cost_of(simulate(broker, market, 1e4, 10)) for broker in ["fem", "fepsi", "mbs", "bracket"])]
    seconds, megabytes = max(cost.seconds for cost in costs), max(cost.megabytes for cost in costs)
    row("A `file:` market of 2 million different values: `market`, and four brokers in 10 runs of T = 1e+04",
        "under 5 s and 500 MB", f"at most {seconds:.1f} s and {megabytes:.0f} MB", seconds < 5 and megabytes < 500)


def main() -> None:
    print("| Work | Target | Measured |\n|---|---|---|")
    speed_up("fem", "uniform", 1e7, (30, 1), 70)
    speed_up("fem", "uniform", 1e3, (20_000, 20_000), 1)
    ratio = ours("fem", "beta:2,5", 1e7, 30) / ours("fem", "uniform", 1e7, 30)
    row("`fem`, `beta:2,5`, T = 1e+07", "at most 2× its time on `uniform`", f"{ratio:.2f}×", ratio <= 2)
    cost = cost_of(simulate("fem", "uniform", 1e9, 1), repeats=1)
    row("`fem`, one run of T = 1e+09", "under 100 MB", f"{cost.megabytes:.0f} MB, {duration(cost.seconds)}",
        cost.megabytes < 100)
    on_uniform = ours("mean", "uniform", 1e7, 10)
    for market in ["beta:2,5", "0.5*beta:2,5+0.5*beta:5,2"]:
        ratio = ours("mean", market, 1e7, 10) / on_uniform
        row(f"`mean`, `{market}`, T = 1e+07", "at most 3× its time on `uniform`", f"{ratio:.1f}×", ratio <= 3)
    speed_up("mbs", "beta:2,1", 1e8, (1000, 1), 500)
    seconds = ours("mbs", "beta:2,1", 1e12, 10)
    row("`mbs`, `beta:2,1`, T = 1e+12", "under 1 s a run", duration(seconds), seconds < 1)
    backtrack, bracket = (ours(broker, "beta:2,1", 1e10, 50) for broker in ["backtrack", "bracket"])
    row("`bracket`, `beta:2,1`, T = 1e+10", "at most 3× the time of `backtrack`",
        f"{bracket / backtrack:.1f}×: {duration(bracket)} a run against {duration(backtrack)}",
        bracket <= 3 * backtrack)
    speed_up("fepsi", "four-atoms:1/8", 1e6, (2000, 10), 20)
    scaling("`uniform`", "uniform", 1000)
    scaling("half `uniform`, half two atoms", "0.5*uniform+0.5*atoms:0.3=0.5,0.8=0.5", 100)
    scaling("10,000 atoms", "atoms:" + ",".join(f".{i:04}=1e-4" for i in range(10_000)), 10)
    apart = cost_of(*[simulate("fem", "uniform", 1e5, 2000)] * 2).seconds
    share = apart / cost_of(simulate("fem", "uniform", 1e5, 4000, threads=2)).seconds
    row("Two threads, `fem`, 4000 runs", "90% of two one-thread processes", f"{share:.0%}", share >= 0.9)
    replays("in cents", 2)
    replays("of 17 digits, all different", 17)
    large_market()
    compare_with_release()
    measure_python_package()  # Last, for a child process starts with the peak memory of its parent.


if __name__ == "__main__":
    main()
