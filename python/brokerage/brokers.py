"""The two kinds of broker, and how the engine gets a fresh one for each run."""

import inspect
import numbers
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np


class TwoBitBroker(ABC):
    """A broker who learns only who would sell. Each round calls post(), and then observe().

    Each run makes a new instance. The constructor may ask for `horizon`, and for `rng`, a NumPy generator that the
    seed and the run fix. If it has a method see(features), a round with features calls that first, with a tuple.

    With `hold`, a broker that has observe_batch(price, rounds) gets that call for the rounds at one price, with a list
    of their pairs of feedback. Any other gets observe() for each, but with 2 bits only while it would post that price.
    """

    @abstractmethod
    def post(self) -> float | Fraction:
        """The price, in [0, 1]. A Fraction is exact."""

    @abstractmethod
    def observe(self, first: bool, second: bool, /) -> None:
        """Whether each valuation is at most the price. With roles: whether the seller accepts, and the buyer
        refuses."""


class FullFeedbackBroker(ABC):
    """A broker who sees both valuations. In all else it is like TwoBitBroker."""

    @abstractmethod
    def post(self) -> float | Fraction:
        """The price, in [0, 1]. A Fraction is exact."""

    @abstractmethod
    def observe(self, first: float, second: float, /) -> None:
        """The two valuations. With roles, the seller's comes first."""


Broker = TwoBitBroker | FullFeedbackBroker
BrokerLike = str | Callable[..., Broker]
KINDS = (TwoBitBroker, FullFeedbackBroker)


def wishes_of(make: Any, offers: list[str]) -> set[str]:
    """Which of these arguments it asks for."""
    try:
        signature = inspect.signature(make)
    except ValueError:  # A built-in without one.
        return set()
    wishes = set(offers) & set(signature.parameters) - set(make.keywords if isinstance(make, partial) else ())
    try:
        signature.bind(**dict.fromkeys(wishes))
    except TypeError as error:
        offered = f"{', '.join(offers[:-1])} and {offers[-1]}"
        raise ValueError(f"{name_of(make)} cannot be made ({error}); it may ask only for {offered}, so give it the "
                         "rest with functools.partial") from None
    return wishes


def made_with(make: Any, wishes: set[str], offers: dict[str, Any], entropy: tuple[int, int]) -> Any:
    return make(**{wish: np.random.default_rng(entropy) if wish == "rng" else offers[wish] for wish in wishes})


def name_of(make: Any) -> str:
    if not isinstance(make, partial):
        return str(getattr(make, "__name__", type(make).__name__))
    arguments = [*map(reprlib.repr, make.args), *(f"{key}={reprlib.repr(x)}" for key, x in make.keywords.items())]
    return f"{name_of(make.func)}({', '.join(arguments)})"


def posts_a_fraction(broker: Broker) -> bool:
    try:
        return isinstance(broker.post(), Fraction)
    except Exception:
        if hasattr(broker, "see"):  # It may have no price without features. Any other fault comes again in the run.
            return False
        raise


class Maker:
    """A user's class or callable, as the engine sees it. It makes one broker ahead, to learn its kind."""

    def __init__(self, make: Any, horizon: int) -> None:
        if isinstance(make, KINDS):
            raise ValueError(f"each run needs a new broker: pass the class {type(make).__name__}, not an instance")
        if not callable(make):
            raise ValueError(f"the broker is {reprlib.repr(make)}; it must be a name such as 'fem', a subclass of "
                             "TwoBitBroker or FullFeedbackBroker, or a callable that makes one")
        if inspect.isabstract(make):
            raise ValueError(f"{name_of(make)} must define {' and '.join(sorted(make.__abstractmethods__))}")
        self._make = make
        self._wishes = wishes_of(make, ["horizon", "rng"])
        self._kinds: tuple[type, ...] = KINDS
        self._last: Broker | None = None
        self.name = name_of(make)
        first = self.make(horizon, (0, 0))
        self.full_feedback = isinstance(first, FullFeedbackBroker)
        self._kinds = (KINDS[self.full_feedback],)
        self.exact = not self.full_feedback and posts_a_fraction(first)
        if self.name == "<lambda>":
            self.name = type(first).__name__

    def __getstate__(self) -> dict[str, Any]:
        """A broker need not pickle, even if what makes it does."""
        return {**vars(self), "_last": None}

    def make(self, horizon: int, entropy: tuple[int, int]) -> Broker:
        broker: Broker = made_with(self._make, self._wishes, {"horizon": horizon}, entropy)
        if sum(isinstance(broker, kind) for kind in KINDS) != 1 or not isinstance(broker, self._kinds):
            raise ValueError(f"{self.name} made {reprlib.repr(broker)}; it must always make a TwoBitBroker, or always "
                             "a FullFeedbackBroker")
        if broker is self._last:
            raise ValueError(f"{self.name} gave the same broker twice; each run needs a new one")
        self._last = broker
        return broker

    def price_of(self, posted: Any, round_number: int) -> float | tuple[str, str]:
        """Anything but a float: as one, or as the two terms of a fraction in hexadecimal."""
        if isinstance(posted, Fraction):
            if 0 <= posted.numerator <= posted.denominator and posted.denominator > 0:
                return hex(posted.numerator), hex(posted.denominator)
        elif isinstance(posted, numbers.Real) and not isinstance(posted, bool):
            if 0 <= posted <= 1:  # type: ignore[operator]
                return float(posted)
        try:
            shown = reprlib.repr(posted)
        except ValueError:
            shown = "a number of very many digits"
        raise ValueError(f"broker {self.name!r} posted {shown} in round {round_number}; a price must be a number in "
                         "[0, 1], as a float or a Fraction")
