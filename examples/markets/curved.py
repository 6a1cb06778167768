"""A feature that is not linear: the valuations are uniform within 0.1 of a centre that grows with its square."""

import numpy as np

import brokerage as bk


class Curved(bk.Setting):
    features = 1

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def begin(self, round: int) -> list[float]:
        size = self.rng.random()
        self.centre = 0.2 + 0.6 * size ** 2
        return [size]

    def reward(self, price: float) -> float:
        return max(0, 1 - ((price - self.centre) / 0.1) ** 2) / 2

    def best_price(self) -> float:
        return self.centre

    def draw(self, price: float) -> tuple[float, float]:
        return self.centre + self.rng.uniform(-0.1, 0.1), self.centre + self.rng.uniform(-0.1, 0.1)


if __name__ == "__main__":
    print(bk.summary(bk.compare(["regress", "filter", "auto"], Curved, 3000, runs=5)))
