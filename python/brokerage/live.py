"""A broker that a program runs round by round, in its own units."""

import os
import reprlib
import struct
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
import pandas as pd

from . import _core
from .arguments import warn_of
from .feature_columns import number_of
from .live_tables import PathLike, encoded, history_of, ledger_of, named_features, table_of
from .market import read_options
from .options import taking_options, typed_options
from .read_only import ReadOnly
from .values import Tick, double_of, is_real


def ranges_of(features: Any) -> list[tuple[bytes, float, float]]:
    if not isinstance(features, Mapping) or not all(isinstance(name, str) and np.iterable(ends) and len(list(ends)) == 2
                                                    for name, ends in features.items()):
        raise ValueError(f"features= is {reprlib.repr(features)}; it must give each name its range, as in "
                         "{'size': (20, 200)}")
    return [(name.encode(errors="replace"), number_of(name, low), number_of(name, high))
            for name, (low, high) in features.items()]


def round_of(number: int | None) -> int | None:
    return None if number is None else _core.parse_round(str(number))


class Broker(ReadOnly):
    """One of the program's brokers, such as "fem", live. Each round calls post(), and then observe().

    Prices and valuations lie in `range`, and every price is rounded down to a multiple of `tick`. Some brokers need the
    `horizon`. With `roles`, one trader of each round can only sell, and the other only buy. With a `path`, every round
    is kept in that new file, as by `brokerage start`. A copy or a pickle has all the rounds so far, and no file.

    `features` gives the range of each number that is known before a price, as in {"size": (20, 200)}.

    `history` gives earlier rounds: a frame or a file with the columns of observe_many() and `price`, such as a
    `ledger`. Or it gives valuations, as replay() takes them, and the broker then plays them at its own prices.

    The settings are also attributes, which are read-only.
    """

    _settings = ("name", "full_feedback", "range", "tick", "horizon", "seed", "roles", "clip", "features", "path")
    name: str
    full_feedback: bool
    range: tuple[float, float]
    tick: Fraction | None
    horizon: int | None
    seed: int
    roles: bool
    clip: bool
    path: Path | None

    @taking_options("live")
    def __init__(self, name: str, *, range: tuple[float, float] = (0, 1), tick: Tick | None = None,
                 horizon: int | float | str | None = None, seed: int = 1, roles: bool = False,
                 features: Mapping[str, tuple[float, float]] | None = None, path: PathLike | None = None,
                 history: Any = None, **options: Any) -> None:
        if not isinstance(name, str):
            raise ValueError(f"the broker is {reprlib.repr(name)}; it must be a name such as 'fem'")
        typed = read_options(range=range) | typed_options("live", tick=tick, horizon=horizon, seed=seed,
                                                          roles=roles, **options)
        ranges = [] if features is None else ranges_of(features)
        live, notices = _core.start_live(os.fsencode(name), typed, ranges,
                                         None if history is None else history_of(history, features or []),
                                         None if path is None else encoded(path))
        self._adopt(live, path)
        warn_of(notices)

    @classmethod
    def open(cls, path: PathLike) -> "Broker":
        """The broker in a file that `path=` or `brokerage start` has made. It warns if this version would have posted
        other prices than the recorded ones."""
        broker, live = cls.__new__(cls), _core.open_live(encoded(path))
        broker._adopt(live, path)
        warn_of([live.difference()])
        return broker

    def _adopt(self, live: _core.InMemory | _core.InFile, path: PathLike | None) -> None:
        self._live = live
        name, full_feedback, typed, ranges = live.settings()
        text = {flag: value for flag, [value] in typed.items()}
        vars(self).update(name=name, full_feedback=full_feedback, range=tuple(map(float, text["range"].split(","))),
                          tick=Fraction(text["tick"]) if "tick" in text else None, seed=int(text["seed"]),
                          horizon=int(text["horizon"]) if "horizon" in text else None, roles="roles" in text,
                          clip="clip" in text, path=None if path is None else Path(os.fsdecode(path)))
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
            self._live.see(named_features(features, self._ranges))
        return self._live.post_exactly() if exact else self._live.post()

    def peek(self, features: Any) -> float:
        """The price for these features. Nothing is recorded, so give both to observe() with the answers."""
        return self._live.peek(named_features(features, self._ranges))

    def observe(self, first: Any = None, second: Any = None, /, *, seller: Any = None, buyer: Any = None,
                round: int | None = None, price: Any = None, features: Any = None, clip: bool = False) -> None:
        """End the round: with whether each valuation is at most the price, or for full feedback with the valuations.

        With roles, give `seller` and `buyer` instead: whether each accepts the price, or their valuations. Without
        those names the seller comes first, and the second answer is whether the buyer refuses.

        `price` is the one that the traders saw, if that is not the broker's; `features` may then go with it. `clip`
        accepts a valuation outside the range.

        Naming the `round` makes it safe to try again: the same feedback counts once, and other feedback is refused.
        """
        if named := seller is not None or buyer is not None:
            if seller is None or buyer is None or first is not None:
                raise ValueError("give the feedback of both traders once, as seller= and buyer=")
            first, second = seller, buyer
        if type(first) is not self._usual or type(second) is not self._usual:
            first, second = self._number_of(first, named), self._number_of(second, named)
        if price is not None and not is_real(price):
            raise ValueError(f"price= is {reprlib.repr(price)}; it must be a number such as 174.5")
        if notices := self._live.observe(first, second, named, round if round is None else round_of(round),
                                         price if price is None else double_of(price, 1),
                                         () if features is None else named_features(features, self._ranges), clip):
            warn_of(notices)

    def observe_many(self, rounds: Any, *, round: int | None = None, clip: bool = False) -> None:
        """Record all the rows of a data frame or a CSV file, or none, as `brokerage step --from` does.

        It has the columns first and second, or seller and buyer, and may have price, batch and the features. Without a
        price, every row saw the one that stands. Neighbours at one price are a batch. `round` names the first row.
        """
        warn_of(self._live.observe_many(table_of(rounds), round_of(round), bool(clip)))

    def undo(self, *, round: int | None = None) -> pd.DataFrame:
        """Remove the last step, and give its rounds in a form that observe_many() takes. With features, remove the
        price of a round that has no answers yet, if there is one.

        With `round`, the step must begin there. If that is the round to come, nothing happens.
        """
        first, packed = self._live.undo(round_of(round))
        return ledger_of(packed, self._live.columns(), self.full_feedback, first)

    def _number_of(self, feedback: Any, named: bool) -> float:
        """A float is never an answer, and a bool never a valuation. The integers 0 and 1 can be either."""
        if self.full_feedback:
            if type(feedback) is np.float64 or (type(feedback) is int and abs(feedback) < 2 ** 53):
                return float(feedback)
            if is_real(feedback):
                return double_of(feedback, 1)
            raise ValueError(f"broker {self.name!r} takes the two valuations, and {reprlib.repr(feedback)} is none; "
                             "give a number such as 174.5")
        if isinstance(feedback, (np.bool_, int, np.integer)) and (not feedback or int(feedback) == 1):
            return 1.0 if feedback else 0.0
        if isinstance(feedback, str):
            return _core.parse_answer(self.name, feedback.encode(errors="replace"), named)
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

    @property
    def ignored(self) -> int:
        """The rounds from which the broker could not learn, for they met another price than it would have posted."""
        return self._live.ignored()

    @property
    def ledger(self) -> pd.DataFrame:
        """A row for each round, for plot(): the columns of `status --trace`, `trade` if it is known to have traded, and
        `history` if it was given at the start. Answers are bools."""
        frame = ledger_of(self._live.rounds(), self._live.columns(), self.full_feedback)
        frame.attrs.update(broker=self.name)
        return frame

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "path": None, "_live": (self._live.settings(), self._live.rounds())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        (name, _, *options, ranges), rounds = state["_live"]
        vars(self).update(state)
        if len(options) > 1:
            return self._restore_from_1_2_0(name, options, ranges, rounds)
        live, _ = _core.start_live(os.fsencode(name), options[0], ranges, None, None)
        live.take(np.frombuffer(rounds))
        self._adopt(live, None)

    def _restore_from_1_2_0(self, name: str, options: list[Any], ranges: list[Any], rounds: bytes) -> None:
        """That release kept each round's features as doubles, and its feedback as two doubles or two bools."""
        Broker.__init__(self, name, features={feature: (low, high) for feature, low, high in ranges},
                        **dict(zip(["range", "tick", "horizon", "seed", "roles"], options)))
        row = struct.Struct(f"={len(ranges)}d{'2d' if self.full_feedback else '2?'}")
        whole = len(rounds) // row.size * row.size
        for *features, first, second in row.iter_unpack(rounds[:whole]):
            self.post(features=features or None)
            self._live.observe(first, second, False, None, None, (), False)
        if rounds[whole:]:
            self.post(features=np.frombuffer(rounds[whole:]))

    def __repr__(self) -> str:
        tick = "" if self.tick is None else f" by {float(self.tick):.15g}"
        path = "" if self.path is None else f", in {str(self.path)!r}"
        name = f"{self.name} with roles" if self.roles else self.name
        return f"<Broker {name}: {self.range[0]:.15g} to {self.range[1]:.15g}{tick}, round {self.round}{path}>"
