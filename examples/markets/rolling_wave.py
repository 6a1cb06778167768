"""A market that rises and falls like a wave. The valuations are uniform within 0.1 of its centre."""

import math

import numpy as np

import brokerage as bk


class Wave(bk.Setting):
    def __init__(self, horizon: int, rng: np.random.Generator) -> None:
        self.period, self.rng = horizon / 3, rng

    def begin(self, round: int) -> None:
        self.centre = 0.5 + 0.3 * math.sin(2 * math.pi * round / self.period)

    def reward(self, price: float) -> float:
        return max(0, 1 - ((price - self.centre) / 0.1) ** 2) / 2  # One trader on each side of the price.

    def best_price(self) -> float:
        return self.centre

    def draw(self, price: float) -> tuple[float, float]:
        return self.centre + self.rng.uniform(-0.1, 0.1), self.centre + self.rng.uniform(-0.1, 0.1)


if __name__ == "__main__":
    print(bk.summary(bk.compare(["auto", "fem", "auto-bits", "track"], Wave, 3000, runs=5)))
