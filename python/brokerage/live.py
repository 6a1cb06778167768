"""A broker that a program runs round by round, in its own units."""

import dataclasses
import numbers
import os
import re
import reprlib
import warnings
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np

from . import _core
from .feature_columns import number_of
from .market import read_options
from .options import taking_options, typed_options
from .read_only import ReadOnly
from .values import Tick, double_of

PathLike = str | os.PathLike[str]


def encoded(path: PathLike) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError(f"the path {path!r} holds a null character")
    return name


def ranges_of(features: Any) -> list[tuple[bytes, float, float]]:
    if not isinstance(features, Mapping) or not all(isinstance(name, str) and np.iterable(ends) and len(list(ends)) == 2
                                                    for name, ends in features.items()):
        raise ValueError(f"features= is {reprlib.repr(features)}; it must give each name its range, as in "
                         "{'size': (20, 200)}")
    return [(name.encode(errors="replace"), number_of(name, low), number_of(name, high))
            for name, (low, high) in features.items()]


def named_cells(row: Any) -> list[tuple[Any, Any]] | None:
    """The names and values of a row that has names."""
    if hasattr(type(row), "_fields"):  # A named tuple. It comes first, for a field may be called "items".
        return list(zip(row._fields, row))
    if isinstance(row, (np.void, np.ndarray)) and row.dtype.names:
        return [(name, row[name][()]) for name in row.dtype.names]
    if dataclasses.is_dataclass(row):
        return [(field.name, getattr(row, field.name)) for field in dataclasses.fields(row)]
    if hasattr(row, "items"):
        return list(row.items())
    if hasattr(row, "keys"):  # Such as an sqlite3.Row.
        return [(name, row[name]) for name in row.keys()]
    return None


def features_by_name(row: Any, known: list[str]) -> list[tuple[Any, Any]]:
    if (cells := named_cells(row)) is None:
        values = list(row) if np.iterable(row) and not isinstance(row, (str, bytes, set, frozenset)) else None
        if values is None or len(values) != len(known):
            raise ValueError(f"features= is {reprlib.repr(row)}; it must be a dict or a row of numbers, for this "
                             f"broker's features {reprlib.repr(known)}")
        return list(zip(known, values))
    if not isinstance(row, (tuple, np.void)):
        return cells
    if cells and cells[0][0] == "Index" and "Index" not in known:  # itertuples() adds it.
        del cells[0]
    # pandas and NumPy make up names such as _1 and f1. Such a row is read in order, unless a real name is out of place.
    if len(cells) == len(known) and all(name == feature or (name not in known and re.fullmatch(r"[_f]\d+", name))
                                        for (name, _), feature in zip(cells, known)):
        return [(feature, value) for (_, value), feature in zip(cells, known)]
    return cells


class Broker(ReadOnly):
    """One of the program's brokers, such as "fem", live. Each round calls post(), and then observe().

    Prices and valuations lie in `range`, and every price is rounded down to a multiple of `tick`. Some brokers need the
    `horizon`. With `roles`, one trader of each round can only sell, and the other only buy. With a `path`, every round
    is kept in that new file, as by `brokerage start`. A copy or a pickle has all the rounds so far, and no file.

    `features` gives the range of each number that is known before a price, as in {"size": (20, 200)}.

    The settings are also attributes, which are read-only.
    """

    _settings = ("name", "full_feedback", "range", "tick", "horizon", "seed", "roles", "features", "path")
    name: str
    full_feedback: bool
    range: tuple[float, float]
    tick: Fraction | None
    horizon: int | None
    seed: int
    roles: bool
    path: Path | None

    @taking_options("live")
    def __init__(self, name: str, *, range: tuple[float, float] = (0, 1), tick: Tick | None = None,
                 horizon: int | float | str | None = None, seed: int = 1, roles: bool = False,
                 features: Mapping[str, tuple[float, float]] | None = None, path: PathLike | None = None,
                 **options: Any) -> None:
        if not isinstance(name, str):
            raise ValueError(f"the broker is {reprlib.repr(name)}; it must be a name such as 'fem'")
        typed = read_options(range=range) | typed_options("live", tick=tick, horizon=horizon, seed=seed,
                                                          roles=roles, **options)
        settings = os.fsencode(name), typed, [] if features is None else ranges_of(features)
        self._adopt(_core.InMemory(*settings) if path is None else _core.InFile(encoded(path), *settings), path)

    @classmethod
    def open(cls, path: PathLike) -> "Broker":
        """The broker in a file that `path=` or `brokerage start` has made. It warns if this version would have posted
        other prices than the recorded ones."""
        broker, live = cls.__new__(cls), _core.InFile.open(encoded(path))
        broker._adopt(live, path)
        if difference := live.difference():
            warnings.warn(f"{difference.decode(errors='replace')}; the history is kept", stacklevel=2)
        return broker

    def _adopt(self, live: _core.InMemory | _core.InFile, path: PathLike | None) -> None:
        self._live = live
        name, full_feedback, typed, ranges = live.settings()
        text = {flag: value for flag, [value] in typed.items()}
        vars(self).update(name=name, full_feedback=full_feedback, range=tuple(map(float, text["range"].split(","))),
                          tick=Fraction(text["tick"]) if "tick" in text else None, seed=int(text["seed"]),
                          horizon=int(text["horizon"]) if "horizon" in text else None, roles="roles" in text,
                          path=None if path is None else Path(os.fsdecode(path)))
        self._ranges = {feature: (low, high) for feature, low, high in ranges}
        self._usual = float if self.full_feedback else bool

    @overload
    def post(self, *, exact: Literal[False] = False, features: Any = None) -> float: ...

    @overload
    def post(self, *, exact: Literal[True], features: Any = None) -> Fraction: ...

    def post(self, *, exact: bool = False, features: Any = None) -> float | Fraction:
        """The price, which stays the same until observe(). With `exact`, it is a Fraction that is not rounded.

        A broker with features needs them for each round's first post(): by name, or as a row in their order. A row
        that has names, such as a named tuple or a record, is read by them.
        """
        if features is not None:
            self._live.see([(str(name).encode(errors="replace"), number_of(name, value))
                            for name, value in features_by_name(features, list(self._ranges))])
        return self._live.post_exactly() if exact else self._live.post()

    def observe(self, first: Any = None, second: Any = None, /, *, seller: Any = None, buyer: Any = None,
                round: int | None = None) -> None:
        """End the round: with whether each valuation is at most the price, or for full feedback with the valuations.

        With roles, give `seller` and `buyer` instead: whether each accepts the price, or their valuations. Without
        those names the seller comes first, and the second answer is whether the buyer refuses.

        Naming the `round` makes it safe to try again: the same feedback counts once, and other feedback is refused.
        """
        if named := seller is not None or buyer is not None:
            if seller is None or buyer is None or first is not None:
                raise ValueError("give the feedback of both traders once, as seller= and buyer=")
            first, second = seller, buyer
        if type(first) is not self._usual or type(second) is not self._usual:
            first, second = self._number_of(first, named), self._number_of(second, named)
        if notice := self._live.observe(first, second, named, None if round is None else _core.parse_round(str(round))):
            warnings.warn(notice, stacklevel=2)

    def _number_of(self, feedback: Any, named: bool) -> float:
        """A float is never an answer, and a bool never a valuation. The integers 0 and 1 can be either."""
        if self.full_feedback:
            if type(feedback) is np.float64 or (type(feedback) is int and abs(feedback) < 2 ** 53):
                return float(feedback)
            if isinstance(feedback, (numbers.Real, Decimal)) and not isinstance(feedback, bool):
                return double_of(feedback, 1)
            raise ValueError(f"broker {self.name!r} takes the two valuations, and {reprlib.repr(feedback)} is none; "
                             "give a number such as 174.5")
        if isinstance(feedback, (np.bool_, int, np.integer)) and (not feedback or int(feedback) == 1):
            return 1.0 if feedback else 0.0
        if isinstance(feedback, str):
            parse = _core.parse_acceptance if named else _core.parse_answer
            return parse(self.name, feedback.encode(errors="replace"))
        question = "the seller and the buyer accept the price" if named else "each valuation is at most the price"
        raise ValueError(f"broker {self.name!r} takes two answers, whether {question}, and {reprlib.repr(feedback)} is "
                         "none; give True or False")

    @property
    def features(self) -> dict[str, tuple[float, float]]:
        """A copy of each feature's range."""
        return dict(self._ranges)

    @property
    def round(self) -> int:
        """The round to come, from 1."""
        return self._live.round()

    @property
    def probe(self) -> bool:
        """Whether the price is posted to learn from it, and not as the best guess."""
        return self._live.is_probe()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "path": None, "_live": (self._live.settings(), self._live.history())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        (name, _, *options, ranges), history = state["_live"]
        if len(options) > 1:  # Release 1.2.0 kept them one by one.
            ends, *others = options
            options = [read_options(range=ends)
                       | typed_options("live", **dict(zip(["tick", "horizon", "seed", "roles"], others)))]
        live = _core.InMemory(os.fsencode(name), options[0], ranges)
        live.play(history)
        vars(self).update(state)
        self._adopt(live, None)

    def __repr__(self) -> str:
        tick = "" if self.tick is None else f" by {float(self.tick):.15g}"
        path = "" if self.path is None else f", in {str(self.path)!r}"
        name = f"{self.name} with roles" if self.roles else self.name
        return f"<Broker {name}: {self.range[0]:.15g} to {self.range[1]:.15g}{tick}, round {self.round}{path}>"
