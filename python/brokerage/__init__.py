"""Trading volume maximization with online learning: the engine of the program `brokerage`, from Python.

>>> import brokerage as bk
>>> frame = bk.compare(["mbs", "bracket"], ["beta:2,1"], [1_000, 10_000])
>>> figure = bk.plot(frame)

Broker runs one live. Subclass TwoBitBroker or FullFeedbackBroker to bring a broker of your own, and
Setting to bring a market. Bad input raises a ValueError.
"""

from ._core import version as __version__
from ._figures.tex_text import TeX
from .brokers import FullFeedbackBroker, TwoBitBroker
from .commands import compare, exact, needle_against, replay, simulate, verify
from .hostile import WorstMarket, family, worst_market
from .live import Broker
from .market import Market
from .plotting import plot, table
from .results import Exact, Needle, Replay, Simulation, Verification
from .settings import Setting
from .summarising import summary
from .tracing import trace

__all__ = ["Broker", "Exact", "FullFeedbackBroker", "Market", "Needle", "Replay", "Setting", "Simulation", "TeX",
           "TwoBitBroker", "Verification", "WorstMarket", "__version__", "compare", "exact", "family", "needle_against",
           "plot", "replay", "simulate", "summary", "table", "trace", "verify", "worst_market"]
