"""`auto` and `auto-bits` written a second time, step by step from docs/results/auto.md and without regard to speed.

They count in the user's units, or in ticks if `tick` is given.
"""

import math
from fractions import Fraction

import numpy as np


def thin(k, n):
    return round(Fraction(k * min(n, 20), n))


class Twin:
    def __init__(self, low, high, tick=None):
        self.low, self.high, self.tick = low, high, tick
        self.price = self.centre = self.mid(low, high)
        self.t = 0

    def mid(self, a, b):
        return math.floor((a + b) / 2) if self.tick else (a + b) / 2

    def clip(self, x):
        return min(max(x, self.low), self.high)


class AutoTwin(Twin):
    def __init__(self, *terms):
        super().__init__(*terms)
        self.weights, self.seen = np.full(16, 1 / 16), np.empty(0)  # The newest valuation comes first.

    def observe(self, batch):
        self.t += 1
        n, w = len(batch), self.weights
        h = thin(sum(2 * (v < self.centre) + (v == self.centre) for v in batch), n)
        for j in range(16):
            window = self.seen[:2 ** (j + 1)]
            f = ((window < self.centre).sum() + (window == self.centre).sum() / 2 + 0.5) / (len(window) + 1)
            w[j] *= math.sqrt(f ** h * (1 - f) ** (2 * min(n, 20) - h))
        w /= sum(w)
        self.seen = seen = np.r_[batch[::-1], self.seen][:2 ** 16]
        for j in range(14, -1, -1):
            w[j:j + 2] += np.array([-1, 1]) * w[j] * 0.05 / (2 ** j + 64)
        alpha = 0.1 / (self.t + 1)
        w[:] = (1 - alpha) * w + alpha / 16
        mass = np.zeros(len(seen))
        for j in range(16):
            mass[:2 ** (j + 1)] += w[j] / (min(len(seen), 2 ** (j + 1)) + 1)
        order = np.argsort(seen)
        lo, hi = (seen[order][np.searchsorted(np.cumsum(mass[order], dtype=np.longdouble), z)]
                  for z in [(mass.sum() - mass[0]) / 2 + 1e-12, (mass.sum() + mass[0]) / 2 - 1e-12])
        self.centre, least = self.mid(lo, hi), math.inf
        for candidate in [self.centre, lo, hi, self.price, *(batch if n <= 40 else dict.fromkeys(batch))]:
            p = self.clip(math.floor(candidate + 0.5) if self.tick else candidate)
            own = next(iter(mass[seen == p]), 0)
            miss = (mass[seen < p].sum() + own / 2) ** 2 + (mass[seen > p].sum() + own / 2) ** 2
            if miss < least - 1e-12:
                self.price, least = p, miss


class AutoBitsTwin(Twin):
    def __init__(self, *terms):
        super().__init__(*terms)
        width, self.units, rows = self.high - self.low, [1], []
        if self.tick:
            decades = [d for e in range(-9, 9) if (d := Fraction(10) ** e / self.tick) <= width]
            self.units = sorted({1} | {int(u) for d in decades for u in [d, d * 5 / 2, d * 5] if u.denominator == 1})
        for i in range(40):
            if (s := width / 3 ** (i + 1)) >= (0.1 if self.tick else width * 1e-7):
                for g in [1, *[u for u in self.units[:0:-1] if u <= 1.5 * s][:5]]:
                    rows += [(s, g, q, 0.8 ** i * (5 if g == 1 else 1) * (5 if q == 0 else 1))
                             for q in [0, *(s / 4 ** k for k in range(1, 6))]]
        self.s, self.g, self.q, factors = np.array(rows).T
        self.prior = factors / sum(factors)
        self.w, self.m, self.v = self.prior.copy(), 0 * self.s + self.price, 0 * self.s + width ** 2 / 12
        self.owed, self.x = 0, 1

    def distance(self, p):
        heaped = 0.2 * (p + 0.5) + 0.8 * self.g * (np.floor(p / self.g) + 0.5)
        return (np.where(self.g == 1, p + 0.5, heaped) if self.tick else p) - self.m

    def forecast(self, p):
        d = self.distance(p)
        return 0.5 + 0.5 * d / np.sqrt(self.s ** 2 + 2 * self.v + d ** 2)

    def observe(self, batch):
        p, n, answers = self.price, len(batch), []
        yeses = thin(sum(v <= p for v in batch), n)
        for left in range(min(n, 20), 0, -1):
            self.x = 48271 * self.x % 2147483647
            answers.append(1 if self.x % left < yeses - answers.count(1) else -1)
        for start in range(0, len(answers), 2):
            self.t += 1
            ys, d, big_v = answers[start:start + 2], self.distance(p), self.s ** 2 + 2 * self.v
            r = 1 / np.sqrt(big_v + d ** 2)
            u, z = d * r, self.v * big_v * r ** 4
            for y in ys:
                self.w *= 1 + 0.9 * y * u
            self.m -= self.v * r * (sum(ys) - 2 * u) / (1 + z)
            self.v *= (1 - z) / (1 + z)
            self.w /= sum(self.w)
            live, c = self.w * (self.w >= self.w.max() / 1000), self.m[self.w.argmax()]
            for _ in range(3):
                c = np.average(self.m, weights=live / np.sqrt(self.s ** 2 + 2 * self.v + (c - self.m) ** 2))
            c = self.clip(c)
            if start + 2 == len(answers):
                self.choose(c, live, n)
            gift = 0.2 * self.prior / (self.t + 1)
            self.m, self.v = np.where(self.w < gift, c, self.m), np.where(self.w < gift, self.s ** 2, self.v)
            self.w, self.v, self.m = self.w + gift, self.v + self.q ** 2, self.m.clip(self.low, self.high)

    def choose(self, c, live, n):
        low, high = (self.low, self.high) if n <= 2 else ((self.low + self.price) / 2, (self.high + self.price) / 2)
        if not self.tick:
            self.price = min(max(c, low), high)
            return
        low, high = math.floor(low), math.ceil(high)

        def pooled(p):
            return np.average(self.forecast(p), weights=live)
        offers = [g * math.floor(min(max(c, low), high) / g + 0.5) for g in self.units]
        heap = min((x for x in offers if low <= x <= high), key=lambda x: pooled(x - 1) ** 2 + (1 - pooled(x)) ** 2)
        doubting = self.forecast(heap) - self.forecast(heap - 1) < (pooled(heap) - pooled(heap - 1)) / 5
        self.owed += 0.2 * np.average(doubting, weights=live) + 0.5 / math.sqrt(self.t)
        self.price = max(self.low, heap - 1) if self.owed >= 1 else heap
        self.owed -= self.owed >= 1
