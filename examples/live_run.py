"""Runs a 2-bit broker live, in dollars and cents. Synthetic bids stand in for the traders who answer."""

import tempfile
from pathlib import Path

import pandas as pd

import brokerage as bk

bids = pd.read_csv(Path(__file__).with_name("synthetic-bids.csv"))["max_bid"].to_numpy()

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "shop.db"
    bk.Broker("backtrack", range=(0, 400), tick=0.01, path=path)
    for day, pairs in enumerate(bids.reshape(5, -1, 2), start=1):
        broker = bk.Broker.open(path)  # The file is all that lasts from one day to the next.
        trades = 0
        for first, second in pairs:
            price = broker.post()
            broker.observe(first <= price, second <= price)  # It never learns the valuations themselves.
            trades += min(first, second) <= price <= max(first, second)
        print(f"Day {day}: {trades} trades in {len(pairs)} rounds. Round {broker.round} will post ${broker.post():.2f}")
