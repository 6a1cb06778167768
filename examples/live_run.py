"""A month of a shop: one price each morning, and the answers of 20 pairs each evening. The traders are synthetic."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import brokerage as bk

last_year = pd.read_csv(Path(__file__).with_name("synthetic-bids.csv"))["max_bid"]
draw = np.random.default_rng(1)

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "shop.db"
    bk.Broker("auto-bits", range=(0, 400), tick=0.01, history=last_year, path=path)
    for day in range(1, 31):
        broker = bk.Broker.open(path)  # The file is all that lasts from one day to the next.
        price = 190 if day == 10 else broker.post()  # On one day the manager sets the price.
        would_sell = draw.choice(last_year.to_numpy(), (20, 2)) <= price  # The broker never learns the valuations.
        evening = pd.DataFrame(would_sell, columns=["first", "second"]).assign(price=price)
        if day == 20:
            broker.observe_many(evening.assign(price=19))  # A typing error.
            broker.undo()
        broker.observe_many(evening)
        print(f"Day {day}: {broker.ledger['trade'].tail(20).sum()} of 20 pairs traded at ${price:.2f}")
    print(f"Round {broker.round} will post ${broker.post():.2f}")
    bk.plot(broker.ledger).savefig("month.png")
