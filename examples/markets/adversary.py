"""An adversary, who moves the market to the half of the range in which the last price was not."""

import numpy as np

import brokerage as bk

LOW, HIGH = bk.Market("uniform:0,1/2"), bk.Market("uniform:1/2,1")


class Adversary(bk.Setting):
    def __init__(self, rng: np.random.Generator) -> None:
        self.market, self.rng = LOW, rng

    def reward(self, price: float) -> float:
        return float(self.market.reward(price))

    def best_price(self) -> float:
        return self.market.best_price

    def draw(self, price: float) -> tuple[float, float]:
        valuations = self.market.draw(self.rng)
        self.market = HIGH if price < 0.5 else LOW
        return valuations


if __name__ == "__main__":
    print(bk.summary(bk.compare(["auto", "last", "grid-hedge"], Adversary, 1000, runs=5)))
