"""The law of a trader's valuation."""

import os
import reprlib
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import _core
from .running import Call
from .values import Doubles, unpacked, values_of


def read_options(**options: Any) -> dict[str, list[str]]:
    """As they would be typed on the command line."""
    typed = {}
    for name, value in options.items():
        if name not in _core.read_option_names():
            raise ValueError(f"unknown option {name!r}; the options are {', '.join(_core.read_option_names())}")
        if value is not None:
            parts = [str(part) for part in unpacked(value)] if np.ndim(value) else [str(value)]
            typed[name] = parts if name == "column" else [("-" if name == "rows" else ",").join(parts)]
    return typed


def cdf_at(cdf: Callable[[Any], Any], packed: bytes) -> Doubles:
    """All at once if the function takes an array, and otherwise one by one."""
    prices = np.frombuffer(packed)
    try:
        values = np.array(cdf(prices.copy()), dtype=float)
        if values.shape == prices.shape:
            return values
    except Exception:  # If the fault is not the array, it comes again below.
        pass
    return np.array([cdf(price) for price in prices.tolist()], dtype=float)


class Market:
    """A market from its spec on the command line, such as "beta:2,5" or "file:bids.csv".

    The options are the command line's for a file: column, range, delimiter, decimal, header, rows and encoding.
    A pickle holds the whole law, so it needs neither the file nor the cdf.
    """

    range: tuple[float, float] | None = None
    """Of a market made of values: the prices that 0 and 1 stand for."""

    skipped = 0
    """Of from_values(): the rows in which a value was missing."""

    error = 0.0
    """Of from_cdf(): the market's cdf is within this of the given one, at every price."""

    def __init__(self, spec: str, **options: Any) -> None:
        if not isinstance(spec, str):
            raise ValueError(f"the market is {reprlib.repr(spec)}; it must be a spec such as 'beta:2,5', or a Market: "
                             "see Market.from_values and Market.from_cdf")
        encoded, typed = os.fsencode(spec), read_options(**options)
        if typed and not _core.is_file_market(encoded):
            raise ValueError(f"--{next(iter(typed))} goes only with a market file:PATH, and the market is {spec!r}")
        self._law, self.range, notices = Call("market").run(lambda job: _core.open_market(job, encoded, typed))
        for notice in notices:
            warnings.warn(notice, stacklevel=2)

    @classmethod
    def from_values(cls, values: Any, *, range: tuple[float, float] | None = None, name: str = "values") -> "Market":
        """The law of a value drawn from these, as for a file: `range` is rescaled to [0, 1].

        By default it is (0, 1) if all values fit, and else their least and greatest. Missing values are skipped.
        """
        read, typed = values_of(values), read_options(range=range)
        market = cls.__new__(cls)
        market._law, market.range = Call("market").run(
            lambda job: _core.market_of_values(job, str(name), read.numbers, typed))
        market.skipped = read.skipped
        if notice := _core.answers_notice(read.numbers):
            warnings.warn(notice, stacklevel=2)
        return market

    @classmethod
    def from_cdf(cls, cdf: Any, *, tolerance: float = 1e-5, name: str = "cdf") -> "Market":
        """Uniform pieces and atoms that follow a cdf on [0, 1]: a function, or a SciPy distribution.

        It warns if `error` is above the tolerance.
        """
        function = getattr(cdf, "cdf", cdf)
        if not callable(function):
            raise ValueError(f"the cdf is {reprlib.repr(cdf)}; it must be a function on [0, 1]")
        market = cls.__new__(cls)
        market._law, market.error = _core.market_of_cdf(str(name), partial(cdf_at, function), float(tolerance))
        if market.error > float(tolerance):
            warnings.warn(f"the cdf of the market {market.name!r} is only within {market.error:.3g} of the given one, "
                          f"which misses the tolerance {float(tolerance):g}: the given one rises too steeply for "
                          "pieces that are at least 2^-52 wide", stacklevel=2)
        return market

    @property
    def name(self) -> str:
        return self._law.name

    @property
    def best_price(self) -> float:
        """The lowest price with the best chance of a trade."""
        return self._law.best_price

    @property
    def best_value(self) -> float:
        """That price in the units of the values, as "fixed-at:V" takes it. Without values, it is best_price."""
        return self._law.best_value(self._ends)

    @property
    def _ends(self) -> tuple[float, float]:
        return self.range or (0, 1)

    @property
    def best_reward(self) -> float:
        """The chance of a trade at that price."""
        return self._law.best_reward

    @property
    def regularity(self) -> str:
        """The column of Table 1: "lipschitz", "continuous" or "general"."""
        return self._law.regularity

    @property
    def lipschitz(self) -> float | None:
        """The largest density M, if there is one."""
        return self._law.lipschitz

    def __repr__(self) -> str:
        error = f", cdf within {self.error:.2g}" if self.error else ""
        return f"<Market {self.name}: {self.regularity}, best price {self.best_price:.6g}{error}>"


def market_of(market: "str | Market") -> Market:
    return market if isinstance(market, Market) else Market(market)
