"""One bit of feedback: the broker learns only whether the two traded. Nothing is proved for this setting."""

import numpy as np

import brokerage as bk

MARKET = bk.Market("beta:2,1")


class OneBit(bk.Setting):
    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def reward(self, price: float) -> float:
        return float(MARKET.reward(price))

    def best_price(self) -> float:
        return MARKET.best_price

    def draw(self, price: float) -> tuple[float, float]:
        return MARKET.draw(self.rng)

    def answers(self, price: float, first: float, second: float) -> tuple[bool, bool]:
        return min(first, second) <= price <= max(first, second), False


class TryThenKeep(bk.TwoBitBroker):
    """Tries nine prices in turn for a fifth of the rounds, and then keeps the one that traded most."""

    def __init__(self, horizon: int) -> None:
        self.trials_left, self.trades = horizon // 5, [0] * 9

    def post(self) -> float:
        return (1 + (self.trials_left % 9 if self.trials_left else self.trades.index(max(self.trades)))) / 10

    def observe(self, traded: bool, _: bool) -> None:
        if self.trials_left:
            self.trades[self.trials_left % 9] += traded
            self.trials_left -= 1


if __name__ == "__main__":
    print(bk.simulate(TryThenKeep, OneBit, 3000, runs=5), "Nothing is proved for one bit.", sep="\n")
