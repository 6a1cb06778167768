"""A market that is written in Python, and how the engine gets a fresh one for each run."""

import inspect
import numbers
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from . import _core
from .brokers import made_with, name_of, wishes_of
from .market import Market, market_of
from .options import Options


class Setting(ABC):
    """A market of your own. Pass the class wherever a market goes: each run makes a new instance.

    The constructor may ask for `horizon`, for `rng`, a NumPy generator that the seed and the run fix, and for `tick`,
    a float or None. Each round calls begin(), then best_price() and reward(), and then draw(). It loses
    reward(best_price()) - reward(price). A method answers(price, first, second) may replace the usual two bits.
    """

    roles = False
    """Whether the first trader can only sell, and the second only buy."""

    features = 0
    """How many numbers begin() gives."""

    def begin(self, round: int, /) -> Any:
        """Move on to this round, counted from 1, and give its features, if any. Each lies in [0, 1]."""

    @abstractmethod
    def reward(self, price: float, /) -> float:
        """What this price earns in this round, on average."""

    @abstractmethod
    def best_price(self) -> float:
        """A price in [0, 1] that earns most in this round. Between two ticks, it stands for the better of them."""

    @abstractmethod
    def draw(self, price: float, /) -> tuple[float, float]:
        """The two valuations, in [0, 1]. An adversary learns the posted price here."""


MarketLike = str | Market | Callable[..., Setting]


class OwnMarket:
    """A user's class or callable, as the engine sees it."""

    def __init__(self, make: Any) -> None:
        if isinstance(make, Setting):
            raise ValueError(f"each run needs a new market: pass the class {type(make).__name__}, not an instance")
        if inspect.isabstract(make):
            raise ValueError(f"{name_of(make)} must define {' and '.join(sorted(make.__abstractmethods__))}")
        self.make, self.name, self._wishes = make, name_of(make), wishes_of(make, ["horizon", "rng", "tick"])

    def law_for(self, horizon: int, options: Options) -> _core.Setting:
        """It makes one setting ahead, to learn its roles and features."""
        tick = float(Fraction(_core.parse_tick(options["tick"][0]))) if "tick" in options else None
        make = partial(made_with, self.make, self._wishes, {"horizon": horizon, "tick": tick})
        if not isinstance(first := make((0, 0)), Setting):
            raise ValueError(f"the market {self.name} made {reprlib.repr(first)}; it must make a Setting")
        if not isinstance(first.features, numbers.Integral):
            raise ValueError(f"{self.name}.features is {reprlib.repr(first.features)}; it must be their number")
        last = first

        def fresh(entropy: tuple[int, int]) -> Setting:
            nonlocal last
            if (made := make(entropy)) is last:
                raise ValueError(f"{self.name} gave the same market twice; each run needs a new one")
            last = made
            return last

        return _core.python_setting(self.name, fresh, bool(first.roles), int(first.features))


def playable(market: MarketLike) -> Market | OwnMarket:
    return OwnMarket(market) if callable(market) or isinstance(market, Setting) else market_of(market)
