"""From the arguments of a call to the engine's brokers and experiments."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._figures.tex_text import TeX
from .brokers import BrokerLike, Maker
from .market import Market
from .options import Options, typed_options
from .running import Call
from .settings import OwnMarket

Whole = int | float | str  # 1_000_000, 1e6 and "10^6" are the same.
Brokers = BrokerLike | Iterable[BrokerLike] | Mapping[str, BrokerLike]


def spec_of(broker: BrokerLike | Maker, horizon: int, call: Call) -> _core.Broker:
    if isinstance(broker, str):
        return _core.parse_broker(os.fsencode(broker))
    maker = broker if isinstance(broker, Maker) else Maker(broker, horizon)
    return _core.python_broker(maker, maker.exact, call.reporter())


def several(items: Any, what: str) -> list[Any]:
    """One item stands for a list of it."""
    listed = list(items) if np.iterable(items) and not isinstance(items, str) else [items]
    if not listed:
        raise ValueError(f"the list of {what} is empty")
    return listed


def told_apart(names: Iterable[str]) -> list[str]:
    seen: Counter[str] = Counter()
    labels: dict[str, None] = {}
    for name in names:
        label = name
        while label in labels:
            seen[name] += 1
            label = f"{name} ({seen[name] + 1})"
        labels[label] = None
    return list(labels)


def sources_of(brokers: Brokers, horizon: int) -> dict[str, str | Maker]:
    """By its label, the name of each built-in broker, and the maker of each that is written in Python."""
    listed = several(brokers.values() if isinstance(brokers, Mapping) else brokers, "brokers")
    sources: list[str | Maker] = [one if isinstance(one, str) else Maker(one, horizon) for one in listed]
    names = (_core.parse_broker(os.fsencode(one)).name if isinstance(one, str) else one.name for one in sources)
    return dict(zip(told_apart(map(str, brokers) if isinstance(brokers, Mapping) else names), sources))


def specs_of(brokers: Brokers, horizon: int, call: Call) -> list[tuple[str, _core.Broker, bool]]:
    """The label of each, its spec, and whether it is written in Python."""
    return [(label, spec_of(source, horizon, call), isinstance(source, Maker))
            for label, source in sources_of(brokers, horizon).items()]


def simulation_options(**given: Any) -> Options:
    return typed_options("simulation", **given)


def experiment_of(spec: _core.Broker, market: Market | OwnMarket, horizon: int, options: Options) -> _core.Experiment:
    if isinstance(market, OwnMarket):
        return _core.Experiment(spec, market.law_for(horizon, options), (0, 1), horizon, options)
    return _core.Experiment(spec, market._law, market._ends, horizon, options)


def needs_python(broker: object, market: Market | OwnMarket) -> bool:
    return not isinstance(broker, str) or isinstance(market, OwnMarket)


def names_column(names: Iterable[str]) -> pd.Series:
    """Pandas may turn text into a type of its own, which forgets that a name is TeX."""
    listed = list(names)
    return pd.Series(listed, dtype=object if any(isinstance(name, TeX) for name in listed) else None)


def warn_of(notices: Iterable[str | None]) -> None:
    """Each once, at the user's call."""
    for notice in filter(None, dict.fromkeys(notices)):
        warnings.warn(notice, stacklevel=3)
