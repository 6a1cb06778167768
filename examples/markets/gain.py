"""The gain from trade as the reward. `fem` seeks the price that trades most, and `mean` the one that gains most."""

import numpy as np

import brokerage as bk

MARKET = bk.Market("beta:1,4")


class Gain(bk.Setting):
    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def reward(self, price: float) -> float:
        return float(MARKET.gain(price))

    def best_price(self) -> float:
        return MARKET.mean

    def draw(self, price: float) -> tuple[float, float]:
        return MARKET.draw(self.rng)


if __name__ == "__main__":
    frame = bk.compare(["fem", "mean"], {"trades given up": MARKET, "gain given up": Gain}, 3000, runs=5)
    print(frame.pivot(index="broker", columns="market", values="regret"))
