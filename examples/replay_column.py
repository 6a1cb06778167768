"""Replays a pandas column of synthetic bids, and then simulates on their law."""

from pathlib import Path

import pandas as pd

import brokerage as bk

bids = pd.read_csv(Path(__file__).with_name("synthetic-bids.csv"))["max_bid"]
print(bk.replay(bids, ["fepsi", "fem", "bracket"]), end="\n\n")
print(bk.simulate("fepsi", bk.Market.from_values(bids, name="the bids"), horizon=10_000))
