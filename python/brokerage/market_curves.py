"""A market's cdf and reward at enough prices to draw them, however narrow its peaks and wherever its atoms are."""

import numpy as np

from . import _core
from ._figures.market import Curve
from .market import Market
from .values import Doubles

RISE = 1 / 400  # The most by which a cdf rises between two neighbouring prices, unless it jumps.
MOST_LAWS = 8


def prices_for(laws: list[Market]) -> Doubles:
    prices = np.linspace(0, 1, 513)
    cdfs = np.array([law.cdf(prices) for law in laws])
    while (steep := np.flatnonzero((np.diff(cdfs).max(axis=0) > RISE) & (np.diff(prices) > 2.0 ** -53))).size:
        middles = (prices[steep] + prices[steep + 1]) / 2
        prices = np.insert(prices, steep + 1, middles)
        cdfs = np.insert(cdfs, steep + 1, np.array([law.cdf(middles) for law in laws]), axis=1)
    return prices


def curves_of(market: Market, laws: list[Market], names: list[str]) -> tuple[list[Curve], Curve]:
    """Of one law, or of a seller's and a buyer's. A first point stands for the prices just below 0."""
    prices = prices_for(laws)
    low, high = market.range or (0, 1)
    shown = low + (high - low) * np.r_[0, prices]
    cdfs = []
    for law, name in zip(laws, names):
        values = np.r_[0, law.cdf(prices)]
        jumps = np.flatnonzero((np.diff(values) > RISE) & (law.regularity == "general"))
        cdfs.append(Curve(name, shown, values, {int(index): values[index + 1] for index in jumps}))

    # An atom such as 1/3 lies next to one of the prices, and only its own float stands for it.
    places = np.sort(np.concatenate([np.frombuffer(_core.atoms(law._law)) for law in laws]))
    atoms = {index: market.reward(places[np.searchsorted((places[1:] + places[:-1]) / 2, prices[index])])
             for index in sorted({index for cdf in cdfs for index in cdf.atoms})}
    rewards = np.r_[0, market.reward(prices)]
    for index in atoms:  # Where the atom is a float, its limit from the right is at the next price.
        after = np.nextafter(np.nextafter(prices[index], 2), 2)
        rewards[index + 1] = market.reward(after) if after <= 1 else 0
    best = (low + (high - low) * market.best_price, market.best_reward)
    if not atoms:  # A needle may be too narrow for any float to fall inside.
        place = max(1, int(np.searchsorted(shown, best[0])))
        return cdfs, Curve(names[0], np.insert(shown, place, best[0]), np.insert(rewards, place, best[1]), {}, best)
    return cdfs, Curve(names[0], shown, rewards, atoms, best)


def market_curves(market: Market) -> tuple[list[Curve], list[Curve]]:
    """The cdfs and the rewards. A market that changes has those of each of its different laws."""
    if market._law.has_roles:
        cdfs, reward = curves_of(market, market.laws, ["seller", "buyer"])
        return cdfs, [reward]
    different: dict[tuple[str, bytes], tuple[Curve, Curve]] = {}
    for law in market.laws or [market]:
        [cdf], reward = curves_of(law, [law], [law.name])
        different[law.name, cdf.prices.tobytes() + cdf.values.tobytes()] = cdf, reward
        if len(different) > MOST_LAWS:
            raise ValueError(f"the market has more than {MOST_LAWS} different laws; plot its `laws` one by one")
    return [cdf for cdf, _ in different.values()], [reward for _, reward in different.values()]
