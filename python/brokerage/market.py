"""The law of a trader's valuation."""

import os
import reprlib
import warnings
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from . import _core
from .read_only import ReadOnly
from .running import Call
from .values import Doubles, doubles_of, frame_of, listed, marks_in, prices_of, values_of


def read_options(**options: Any) -> dict[str, list[str]]:
    """As they would be typed on the command line."""
    typed = {}
    for name, value in options.items():
        if name not in _core.read_option_names():
            raise ValueError(f"unknown option {name!r}; the options are {', '.join(_core.read_option_names())}")
        if value is not None:
            parts = marks_in(value) if name == "missing" else listed(value)
            typed[name] = parts if name in ("column", "missing") else [("-" if name == "rows" else ",").join(parts)]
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


def rows_of(features: Any, width: int) -> Doubles:
    """True and False count as 1 and 0. The engine refuses what is missing or outside [0, 1]."""
    frame = frame_of(features, "features")
    if frame.shape[1] != width:
        raise ValueError(f"the features need a column for each of the {width} slopes, and have {frame.shape[1]}")
    columns = [column.map(lambda x: int(x) if isinstance(x, (bool, np.bool_)) else x) if column.dtype.kind in "bO"
               else column for _, column in frame.items()]
    return np.array([doubles_of(column) for column in columns], ndmin=2).T


class Market(ReadOnly):
    """A market from its spec on the command line, such as "beta:2,5", "file:bids.csv" or
    "slide(uniform:0,1/2; by=0.3)".

    The options are the command line's for a file: column, seller, buyer, missing, range, delimiter, decimal, header,
    rows and encoding. A pickle holds the whole law, so it needs neither the file nor the cdf.
    """

    _settings = ("range", "skipped", "error")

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
        if typed and not _core.reads_a_file(encoded):
            raise ValueError(f"{next(iter(typed))}= goes only with a market file:PATH, and the market is {spec!r}")
        self._law, ends, notices = Call("market").run(lambda job: _core.open_market(job, encoded, typed))
        vars(self).update(range=ends)
        for notice in notices:
            warnings.warn(notice, stacklevel=2)

    @classmethod
    def from_values(cls, values: Any, *, range: tuple[float, float] | None = None, name: str = "values",
                    seller: Hashable = None, buyer: Hashable = None, missing: Any = None) -> "Market":
        """The law of a value drawn from these, as for a file: `range` is rescaled to [0, 1].

        By default it is (0, 1) if all values fit, and else their least and greatest. Missing values are skipped, and so
        are those that `missing` names. Two columns are pooled, unless `seller` and `buyer` give their labels.
        """
        read, typed, roles = values_of(values, seller, buyer, missing), read_options(range=range), seller is not None
        laws, ends = Call("market").run(lambda job: _core.laws_of_values(job, str(name), read.numbers, typed, roles))
        law = _core.Setting("roles", os.fsencode(str(name)), laws, {}, None) if roles else _core.Setting(laws[0])
        market = cls._of(law, range=ends, skipped=read.skipped)
        notices = [_core.answers_notice(read.numbers), law.notice]
        if len(read.columns) == 2:
            notices += Call("market").run(lambda job: _core.notices_of_two_columns(job, read.numbers, roles))
        for notice in filter(None, notices):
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
        law, error = _core.market_of_cdf(str(name), partial(cdf_at, function), float(tolerance))
        market = cls._of(law, error=error)
        if market.error > float(tolerance):
            warnings.warn(f"the cdf of the market {market.name!r} is only within {market.error:.3g} of the given one, "
                          f"which misses the tolerance {float(tolerance):g}: the given one rises too steeply for "
                          "pieces that are at least 2^-52 wide", stacklevel=2)
        return market

    @classmethod
    def switch(cls, markets: Iterable["str | Market"], *, every: int | float | str) -> "Market":
        """The first market for `every` rounds, then the second, and so on in a circle."""
        return cls._setting("switch", [markets] if isinstance(markets, (str, Market)) else markets, every=str(every))

    @classmethod
    def phases(cls, schedule: Iterable[tuple[int | float | str, "str | Market"]]) -> "Market":
        """Each pair of the schedule is a number of rounds and their market. The last phase goes on."""
        pairs = list(schedule)
        if not all(isinstance(pair, (tuple, list)) and len(pair) == 2 for pair in pairs):
            raise ValueError(f"the schedule is {reprlib.repr(pairs)}; it must be a list of pairs (rounds, market)")
        return cls._setting("phases", [market for _, market in pairs], rounds=",".join(str(n) for n, _ in pairs))

    @classmethod
    def slide(cls, market: "str | Market", *, by: float | Fraction | str) -> "Market":
        """The market's valuations plus by * (t - 1)/(T - 1) in round t. They must stay in [0, 1]."""
        return cls._setting("slide", [market], by=str(by))

    @classmethod
    def roles(cls, seller: "str | Market", buyer: "str | Market") -> "Market":
        """A seller from the one market and a buyer from the other. The price p trades if seller <= p <= buyer."""
        market = cls._setting("roles", [seller, buyer])
        if notice := market._law.notice:
            warnings.warn(notice, stacklevel=2)
        return market

    @classmethod
    def linear(cls, noise: "str | Market", *, base: float | Fraction | str, slopes: Any,
               features: Any = None) -> "Market":
        """Each round shows features z. A valuation is base + slopes @ z, plus a draw from `noise` less its median.

        The features are uniform on [0, 1], unless `features` gives a row of numbers in [0, 1] for each round.
        """
        typed = ",".join(listed(slopes))
        rows = None if features is None else rows_of(features, len(typed.split(",")) if typed else 0)
        return cls._setting("linear", [noise], rows, base=str(base), slopes=typed)

    @classmethod
    def _setting(cls, kind: str, markets: Iterable["str | Market"], rows: Doubles | None = None, /,
                 **options: str) -> "Market":
        """Its name is its spec, if the names of the markets are theirs and it has no rows of features."""
        parts = [market_of(market) for market in markets]
        if any(part.laws for part in parts):
            raise ValueError(f"the markets of Market.{kind} must be single laws, and cannot be settings themselves")
        if len(ranges := {part.range for part in parts if part.range}) > 1:
            raise ValueError(f"the markets have the ranges {sorted(ranges)}, so one price would mean different things; "
                             "make them all with the same range=")
        words = [part.name for part in parts] + [f"{key}={value}" for key, value in options.items()]
        if rows is not None:
            words.append(f"features={len(rows)} given rows")
        laws = [law for part in parts for law in part._law.markets]
        setting = _core.Setting(kind, os.fsencode(f"{kind}({'; '.join(words)})"), laws, options,
                                None if rows is None else rows.tobytes())
        return cls._of(setting, range=ranges.pop() if ranges else None, error=max(part.error for part in parts))

    @classmethod
    def _of(cls, law: _core.Setting, **settings: Any) -> "Market":
        market = cls.__new__(cls)
        vars(market).update(settings, _law=law)
        return market

    @property
    def laws(self) -> list["Market"]:
        """Of a setting: the single laws that it goes through. Of slide and linear, the two extreme ones. With roles,
        the seller's and the buyer's."""
        return [Market._of(law, range=self.range) for law in self._law.laws]

    @property
    def _single(self) -> _core.Setting:
        if not self._law.is_steady:
            raise AttributeError(f"the market {self.name!r} has no one best price; see its `laws`")
        return self._law

    @property
    def name(self) -> str:
        return self._law.name

    @property
    def best_price(self) -> float:
        """The lowest price with the best chance of a trade."""
        return self._single.best_price

    @property
    def best_value(self) -> float:
        """That price in the units of the values, as "fixed-at:V" takes it. Without values, it is best_price."""
        return self._single.best_value(self._ends)

    @property
    def _ends(self) -> tuple[float, float]:
        return self.range or (0, 1)

    @property
    def best_reward(self) -> float:
        """The chance of a trade at that price."""
        return self._single.best_reward

    @property
    def best_reward_error(self) -> float:
        """No price earns more than best_reward plus this. It is 0 unless there are roles and a Beta law."""
        return self._single.best_reward_error

    @property
    def regularity(self) -> str:
        """The column of Table 1: "lipschitz", "continuous" or "general"."""
        return self._law.regularity

    @property
    def lipschitz(self) -> float | None:
        """The largest density M, if there is one."""
        return self._law.lipschitz

    def cdf(self, p: Any) -> Any:
        """The chance that a valuation is at most p: a number for a number, and an array for an array.

        Prices are in [0, 1], as best_price is. A float stands for the valuation that it is the rounding of.
        """
        if self.laws:
            raise ValueError(f"the market {self.name!r} has no one cdf; see its `laws`")
        return self._at(p, _core.cdf)

    def reward(self, p: Any) -> Any:
        """The chance of a trade at the price p, which is given as for cdf()."""
        self._require_steady("reward")
        return self._at(p, _core.reward)

    def gain(self, p: Any) -> Any:
        """The mean gain from trade at the price p: the gap between the valuations if they trade, and otherwise 0."""
        self._require_steady("gain")
        return self._at(p, _core.gain)

    @property
    def mean(self) -> float:
        """Of a valuation, in [0, 1]."""
        if self.laws:
            raise AttributeError(f"the market {self.name!r} has no one mean; see its `laws`")
        return _core.mean(self._law)

    def draw(self, rng: np.random.Generator) -> tuple[float, float]:
        """The two valuations of a round, in [0, 1]. With roles, the seller's comes first."""
        self._require_steady("law to draw from")
        return _core.quantiles(self._law, rng.random(), rng.random())

    def _narrow_span(self) -> tuple[float, float] | None:
        """The values between which all but 0.2% of the valuations lie, if a plot of the whole range would hide them."""
        ends = [end for law in self.laws or [self] for end in _core.quantiles(law._law, 0.001, 0.999)]
        low, high = (self._ends[0] + (self._ends[1] - self._ends[0]) * end for end in (min(ends), max(ends)))
        return (low, high) if 1e-12 < max(ends) - min(ends) < 0.1 else None

    def sample(self, n: int | float | str, seed: int = 1) -> Doubles:
        """n valuations in [0, 1], or with roles n rows of a seller's and a buyer's.

        They are those of the first run that trace() plays with this seed, two a round.
        """
        self._require_steady("law to draw from")
        values = np.frombuffer(Call("sample").run(lambda job: _core.sample(job, self._law, str(n), str(seed)))).copy()
        return values.reshape(-1, 2) if self._law.has_roles else values

    def _require_steady(self, what: str) -> None:
        if not self._law.is_steady:
            raise ValueError(f"the market {self.name!r} changes from round to round, so it has no one {what}; see its "
                             "`laws`")

    def _at(self, p: Any, function: Callable[[_core.Job, _core.Setting, Doubles], bytes]) -> Any:
        if isinstance(p, float) and 0 <= p <= 1:  # A Setting asks so in every round.
            return np.frombuffer(function(_core.Job(True, None), self._law, np.array([p]))).item()
        prices = prices_of(p)
        if (outside := prices[~((prices >= 0) & (prices <= 1))]).size:
            units = "" if self._ends == (0, 1) else ", where 0 stands for {:.15g} and 1 for {:.15g}".format(*self._ends)
            raise ValueError(f"a price is {outside[0]}; it must be a number in [0, 1]{units}")
        # A few prices take less time than the start of a thread that could be stopped.
        packed = Call("market").run(lambda job: function(job, self._law, prices.ravel()), in_python=prices.size < 100)
        values = np.frombuffer(packed).reshape(prices.shape)
        return values.copy() if values.ndim else float(values)

    def _require_writable(self, name: str) -> None:
        """A market that was made without values may be given units, for a range relabels nothing there."""
        if name == "range" and self.range is None:
            vars(self)["_has_given_units"] = True
        if name != "range" or "_has_given_units" not in vars(self):
            super()._require_writable(name)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if isinstance(law := state["_law"], _core.Market):  # Until release 1.2.0, a single law was kept bare.
            self._law = _core.Setting(law)

    def __repr__(self) -> str:
        error = f", cdf within {self.error:.2g}" if self.error else ""
        best = f", best price {self.best_price:.6g}" if hasattr(self, "best_price") else ""
        return f"<Market {self.name}: {self.regularity}{best}{error}>"


def market_of(market: "str | Market") -> Market:
    return market if isinstance(market, Market) else Market(market)
