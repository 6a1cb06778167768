"""From a new broker to a figure and a table for a paper. docs/python.md goes through it."""

from pathlib import Path

import brokerage as bk


class Kesten(bk.TwoBitBroker):
    """Steps towards the traders when both would sell or both would buy. The step shrinks whenever it turns round."""

    def __init__(self) -> None:
        self.price, self.turns, self.direction = 0.4, 0, 0

    def post(self) -> float:
        return self.price

    def observe(self, first: bool, second: bool) -> None:  # Whether each valuation is at most the price.
        if direction := 1 - first - second:
            self.turns += direction == -self.direction
            self.direction = direction
            self.price = min(1, max(0, self.price + direction / (4 + self.turns)))


brokers: dict[str, str | type[Kesten]] = {"Kesten": Kesten, "mbs": "mbs", "bracket": "bracket"}
markets = {"smooth": "beta:2,5", "narrow": "uniform:0.7,0.701"}

# See why it loses on the narrow market: its steps stay wider than the market for a thousand rounds.
bk.plot(bk.trace(Kesten, markets["narrow"], 3000)).savefig("trace.pdf")

# Test it on our 38 markets.
family = bk.compare(brokers, bk.family(), 1000, runs=10)
bk.plot(family, width=3.25, bounds=False).savefig("family.pdf")

# Put it in the paper.
frame = bk.compare(brokers, markets, [100, 1000, 10_000], runs=20)
bk.plot(frame, width=3.25, bounds=False).savefig("regret.pdf")
Path("regret.tex").write_text(bk.table(frame), encoding="utf-8")
print("Wrote trace.pdf, family.pdf, regret.pdf and regret.tex")
