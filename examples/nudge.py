"""Defines a 2-bit broker, compares it with two others, and has the needle adversary built against it."""

import brokerage as bk


class Nudge(bk.TwoBitBroker):
    """Stochastic approximation: step down when both traders would sell and up when both would buy, by 1/t."""

    def __init__(self) -> None:
        self.price, self.rounds = 0.5, 2

    def post(self) -> float:
        return self.price

    def observe(self, first: bool, second: bool) -> None:  # Whether each valuation is at most the price.
        self.rounds += 1
        self.price = min(1, max(0, self.price + (1 - first - second) / self.rounds))


frame = bk.compare([Nudge, "mbs", "bracket"], ["beta:2,1", "needle:20,123456"], [1_000, 10_000])
print(frame.to_string(index=False))
bk.plot(frame).savefig("nudge.png", dpi=170)
print("\nWrote nudge.png\n")
print(bk.needle_against(Nudge, horizon=50))
