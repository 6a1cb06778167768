from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .brokers import Maker

_Doubles = NDArray[np.float64]
_Options = dict[str, list[str]]
_Curve = list[tuple[int, float, float | None]]

version: str

class Job:
    done: float
    def __init__(self, in_python: bool, threads: str | None, /) -> None: ...
    def stop(self) -> None: ...

class Broker:
    name: str

class Market:
    name: str
    best_price: float
    best_reward: float
    regularity: str
    lipschitz: float | None

class Experiment:
    broker: Broker
    market: Market
    horizon: int
    runs: int
    seed: int
    bound: float | None
    bound_source: str
    def __init__(self, broker: Broker, market: Market, horizon: int, runs: str, seed: str, stepwise: bool, leaps: bool,
                 /) -> None: ...

def parse_broker(name: bytes, /) -> Broker: ...
def python_broker(maker: Maker, exact: bool, report: Callable[[int], None], /) -> Broker: ...
def read_option_names() -> list[str]: ...
def is_file_market(spec: bytes, /) -> bool: ...
def open_market(job: Job, spec: bytes, options: _Options,
                /) -> tuple[Market, tuple[float, float] | None, list[str]]: ...
def market_of_values(job: Job, name: str, values: _Doubles, options: _Options,
                     /) -> tuple[Market, tuple[float, float]]: ...
def market_of_cdf(name: str, cdf: Callable[[_Doubles], _Doubles], tolerance: float, /) -> tuple[Market, float]: ...
def parse_horizon(text: str, /) -> int: ...
def parse_needle_horizon(text: str, /) -> int: ...
def simulate_all(job: Job, experiments: list[Experiment], /) -> list[_Curve]: ...
def exact(job: Job, broker: Broker, market: Market, horizon: int, /) -> tuple[float, float]: ...
def needle_against(job: Job, broker: Broker, horizon: int, depth: str | None, seed: str,
                   /) -> tuple[str, int, int, int, str, int, float]: ...
def replay(job: Job, broker: Broker, values: _Doubles, options: _Options, seed: str, shuffle: str | None,
           in_pairs: bool, /) -> dict[str, Any]: ...
def verify(job: Job, claims: list[str], /) -> str: ...
