"""Correlated traders: each valuation is the mean of a uniform draw that both share, and one of its own."""

import numpy as np

import brokerage as bk


class Correlated(bk.Setting):
    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def reward(self, price: float) -> float:
        reach = 2 * min(price, 1 - price)
        return reach ** 2 - 2 * reach ** 3 / 3  # The integral of 2F(1 - F) over the shared draw.

    def best_price(self) -> float:
        return 0.5

    def draw(self, price: float) -> tuple[float, float]:
        shared, first, second = self.rng.random(3)
        return (shared + first) / 2, (shared + second) / 2


if __name__ == "__main__":
    print(bk.summary(bk.compare(["auto", "fem", "auto-bits", "mbs"], Correlated, 3000, runs=5)))
