"""The markets on which our own brokers are tested: a fixed family, and the worst that a hill climb finds."""

import math
import numbers
import re
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

from . import _core
from .arguments import Whole, experiment_of, simulation_options, spec_of, warn_of
from .brokers import BrokerLike, Maker
from .comparing import Batch
from .market import Market
from .options import taking_options
from .results import Rows, Shown, bound_text
from .running import Call
from .sharing import Cell
from .values import Tick


def family() -> dict[str, Market]:
    """The 38 Lipschitz markets on which our 2-bit brokers are compared, by short names, for compare().

    Eight are smooth. The others are six kinds, each with five values of the largest density M: "gap 2^10" has M = 1024.
    Our numbers are those of compare(brokers, family(), 1e6, runs=200, leap=True).
    """
    def label(kind: str, market: Market) -> str:
        if kind == "smooth":
            return "two humps" if "+" in market.name else market.name
        return f"{kind} 2^{math.log2(market.lipschitz or 1):.0f}"

    markets = [(kind, Market(spec)) for kind, spec in _core.family()]
    return {label(kind, market): market for kind, market in markets}


@dataclass(frozen=True, repr=False, eq=False)
class WorstMarket(Shown):
    """The market on which a search saw a broker lose most, and its regret there in runs that the search did not see."""

    broker: str
    market: Market  # Its name is its spec.
    horizon: int
    lipschitz: float
    runs: int
    seed: int
    regret: float
    stderr: float | None  # None for a single run.
    bound: float | None  # The broker's proven bound, where its assumptions hold.

    def _summary(self) -> tuple[str, Rows]:
        runs = "1 fresh run" if self.runs == 1 else f"{self.runs} fresh runs"
        error = "" if self.stderr is None else f" (standard error {self.stderr:.2g})"
        bound = bound_text(self.bound, self.horizon)
        return (f"The worst market found for {self.broker}: T = {self.horizon}, M = {self.lipschitz:.15g}, "
                f"seed {self.seed}",
                [("regret", f"{self.regret:.6g}{error}, in {runs}"), ("bound", bound),
                 ("best price", f"{self.market.best_price:.15g}"), ("market", self.market.name)])


@taking_options("simulation")
def worst_market(broker: BrokerLike, horizon: Whole, lipschitz: float | Fraction | str, *, runs: Whole = 100,
                 seed: int = 1, search_runs: Whole = 32, threads: int | None = None, tick: Tick | None = None,
                 leap: bool = False, processes: int | None = None, executor: Executor | None = None,
                 wide: bool = False, **options: Any) -> WorstMarket:
    """Search for the market with the largest density `lipschitz` on which a broker loses most.

    The hill climb tries 80 markets of two uniform pieces, with `search_runs` runs each, and worse markets may exist.
    With `wide`, it also climbs from each end of the range, and tries the family's markets of at most that density.
    The regret then comes from `runs` fresh runs, as simulate() with this seed gives it. The other keywords are those of
    compare(); the search itself always leaps.
    """
    whole = isinstance(lipschitz, numbers.Real) and lipschitz >= 2 and lipschitz % 1 == 0  # str(2.0 ** 60) is rounded.
    density = str(int(lipschitz) if whole else lipschitz)
    rounds, finest = _core.parse_horizon(str(horizon)), Market(_core.finest_market_of_climb(density))
    source: str | Maker = broker if isinstance(broker, str) else Maker(broker, rounds)
    steps, scouts = count(1), _core.parse_search_runs(str(search_runs))

    def batch_of(label: str, specs: list[str], runs: Whole, seed: int, leap: bool) -> Batch:
        return Batch(Call(f"worst_market, {label}", threads), [Cell(source, Market(spec), rounds) for spec in specs],
                     simulation_options(runs=runs, seed=seed, tick=tick, leap=leap, **options), processes, executor)

    def regrets_on(specs: list[str], seed: int) -> list[float]:
        return [regret for regret, _ in batch_of(f"step {next(steps)}", specs, scouts, seed, True).play()]

    checks = batch_of("checks", ["uniform"], runs, seed, leap)  # Any other fault shows here.
    [plain] = checks.experiments
    try:
        experiment_of(spec_of(source, rounds, Call("worst_market")), finest, rounds, checks.options)
    except ValueError as error:
        cause = re.sub(r"the market '[^']*'", "the finest market of the search", str(error))
        raise ValueError(f"lipschitz is too large for this broker, as pieces are about 1/(4M) wide: {cause}") from None
    found = [_core.climb_to_hostile_market(regrets_on, density, plain.seed, position)
             for position in ([1 / 3, 0, 1] if wide else [1 / 3])]
    if wide:
        found += [one.name for one in family().values() if (one.lipschitz or 1) <= (Market(found[0]).lipschitz or 1)]
        found = [max(zip(regrets_on(found, plain.seed ^ (2 ** 64 - 1)), found))[1]]  # The climb's seed.
    fresh, worst = batch_of("fresh runs", found, runs, seed, leap), Market(found[0])
    [experiment] = fresh.experiments
    warn_of([experiment.notice])
    [(regret, stderr)] = fresh.play()
    return WorstMarket(plain.broker.name, worst, rounds, worst.lipschitz or 1, plain.runs, plain.seed, regret, stderr,
                       experiment.bound)
