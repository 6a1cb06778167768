"""What the calls return. The attributes are the JSON keys of the commands."""

import html
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .values import Doubles

Rows = list[tuple[str, str]]


def bound_text(bound: float | None, horizon: int) -> str:
    if bound is None:
        return "none for this broker on this market"
    return "above T, so it says nothing" if bound > horizon else f"{bound:.6g}"


class Shown(ABC):
    """Prints as a title and labelled rows, in a terminal and in a notebook."""

    @abstractmethod
    def _summary(self) -> tuple[str, Rows]: ...

    def __repr__(self) -> str:
        title, rows = self._summary()
        width = max(len(label) for label, _ in rows)
        return "\n".join([title, *(f"{label:{width}}  {text}" for label, text in rows)])

    def _repr_html_(self) -> str:
        title, rows = self._summary()
        left = 'style="text-align: left"'
        body = "".join(f"<tr><th {left}>{html.escape(label)}</th><td {left}>{html.escape(text)}</td></tr>"
                       for label, text in rows)
        # The classes keep MathJax off a name with dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(title)}</p><table>{body}</table></div>'


@dataclass(frozen=True, repr=False, eq=False)
class Simulation(Shown):
    """The mean regret of independent runs."""

    broker: str
    market: str
    horizon: int
    runs: int
    seed: int
    regret: float
    stderr: float | None  # None for a single run.
    bound: float | None  # The broker's proven bound, where its assumptions hold.
    bound_source: str | None
    curve: pd.DataFrame  # t, regret and stderr, at log-spaced rounds.
    tick: float | None = None  # If there is one, the regret is against the best tick.
    regrets: Doubles | None = None  # Each run's, in their order. Past 10^7 runs they are not kept.
    hold: int = 1  # The rounds for which each price stands.

    def _summary(self) -> tuple[str, Rows]:
        runs = "1 run" if self.runs == 1 else f"{self.runs} runs"
        error = "" if self.stderr is None else (
            f" (standard error {self.stderr:.2g})" if self.stderr else " (all runs agreed, so the error is unknown)")
        bound = bound_text(self.bound, self.horizon) + f" ({self.bound_source})" * (self.bound is not None)
        tick = "" if self.tick is None else f", against the best tick of {self.tick:.15g}"
        hold = "" if self.hold == 1 else f", each price held for {self.hold} rounds"
        return (f"{self.broker} on {self.market}: T = {self.horizon}, {runs}, seed {self.seed}{tick}{hold}",
                [("regret", f"{self.regret:.6g}{error}"), ("bound", bound)])


@dataclass(frozen=True, repr=False)
class Exact(Shown):
    """A regret that is computed without sampling, and its numerical error."""

    broker: str
    market: str
    horizon: int
    regret: float
    error: float

    def _summary(self) -> tuple[str, Rows]:
        return (f"{self.broker} on {self.market}: T = {self.horizon}",
                [("regret", f"{self.regret:.10g} (numerical error {self.error:.1g})")])


@dataclass(frozen=True, repr=False)
class Needle(Shown):
    """The market that the adversary of Theorems 4 and 7 builds against a broker."""

    broker: str
    horizon: int
    seed: int
    depth: int  # The needle is 2^-depth wide.
    market: str  # A spec.
    misses: int  # The rounds before the broker first posts inside it.
    regret: float

    def _summary(self) -> tuple[str, Rows]:
        return (f"The needle against {self.broker}: T = {self.horizon}, seed {self.seed}",
                [("market", self.market), ("misses", f"{self.misses} of {self.horizon} rounds"),
                 ("regret", f"{self.regret:.10g}")])


def difference_text(score: dict[str, Any]) -> str:
    if score.get("stderr") is None:
        return ""
    noise = "beyond noise" if score["beyond_noise"] else "within noise"
    return f"; {score['difference']:+} ± {score['stderr']:.1f} on the first, {noise}"


@dataclass(frozen=True, repr=False)
class Replay(Shown):
    """Brokers on recorded valuations. Prices are in the values' units, and the first three fields are the first
    broker's."""

    broker: str
    trades: int
    next_price: float
    rounds: int
    best_price: float  # The lowest of the best fixed prices in hindsight.
    best_trades: int
    range: list[float]
    cautions: list[str]  # Where the values do not meet the assumptions of the guarantees.
    # Each has broker, trades, next_price and probe; and difference, its trades less the first's, with stderr and
    # beyond_noise.
    brokers: list[dict[str, Any]]
    read: dict[str, Any]
    probe: bool = False  # Whether the first broker's next price is posted to learn from it, and not as its best guess.
    features: list[str] | None = None  # As the brokers see them, such as "size" and "item=palm".
    next_features: dict[str, float | str] | None = None  # The last round's, and the next price's.
    # broker, round, first, second, price, and the running totals trades and best_trades. It has at most 10,000 evenly
    # spaced rounds of each broker, and always the last.
    trace: pd.DataFrame | None = field(default=None, compare=False)
    hold: int = 1  # The rounds for which each price stands.
    best_trades_by_kind: int | None = None  # If all features are kinds: those of the best price for each kind.

    @property
    def skipped(self) -> int:
        """The rows in which a value or a feature was missing, or that found no partner with the same features."""
        return int(self.read["skipped"])

    def _summary(self) -> tuple[str, Rows]:
        odd = "; the odd last value is left out" if self.read["used"] % 2 else ""
        best = max(self.best_trades_by_kind or self.best_trades, 1)
        rows = [(one["broker"], f"{one['trades']} trades, {one['trades'] / best:.1%} of the best"
                 f"{difference_text(one) if place else ''}; next price {one['next_price']:.15g}"
                 f"{', as a probe' if one.get('probe') else ''}") for place, one in enumerate(self.brokers)]
        if self.best_trades_by_kind is not None:
            rows.append(("best by kind", f"{self.best_trades_by_kind} trades, at one price for each kind"))
        if self.next_features:
            rows.append(("next price for", ", ".join(f"{name}={cell}" for name, cell in self.next_features.items())))
        return (f"Rounds: {self.rounds}, at prices from {self.range[0]:.15g} to {self.range[1]:.15g}. Rows skipped: "
                f"{self.skipped}{odd}" + f". Each price is held for {self.hold} rounds" * (self.hold > 1),
                [*rows, ("best fixed price", f"{self.best_trades} trades, at {self.best_price:.15g}"),
                 *(("caution", caution) for caution in self.cautions)])


@dataclass(frozen=True, repr=False, eq=False)
class Verification(Shown):
    """The verdicts on claims. It is true if `ok` is."""

    ok: bool  # Whether every verdict is the expected one.
    claims: pd.DataFrame  # A row for each claim.
    checks: pd.DataFrame  # A row for each check, with its claim.

    def __bool__(self) -> bool:
        return self.ok

    def _summary(self) -> tuple[str, Rows]:
        rows = [(claim.id, f"{claim.verdict}{'' if claim.ok else ' (UNEXPECTED)'}. {claim.summary}")
                for claim in self.claims.itertuples()]
        verdict = "ok: every verdict is the expected one" if self.ok else "FAILED: a verdict is not the expected one"
        return f"{verdict}, of {len(self.checks)} checks", rows
