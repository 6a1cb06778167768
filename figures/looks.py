"""The colour and marker of a broker, which depend on its name unless another broker of the figure has them."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from typing import Any

from matplotlib.colors import to_rgb

from .style import COLOURS, DASHES, MARKERS

Look = dict[str, Any]

# Places in COLOURS and MARKERS. Brokers that are made for the same setting differ in both.
BUILT_IN = {"fem": (0, 0), "mbs": (1, 1), "bracket": (2, 2), "backtrack": (3, 3), "fepsi": (4, 4), "track": (5, 5),
            "grid-bandit": (6, 6), "ticks": (7, 7), "mean": (7, 5), "grid-hedge": (5, 6), "fepsi-printed": (3, 7),
            "recent": (7, 4), "cross": (3, 1), "zoom": (5, 3), "filter": (7, 3), "regress": (4, 5),
            "auto": (6, 3), "auto-bits": (1, 4), "last": (2, 6)}
OTHER_COLOURS = ["#B2182B", "#7B2CBF", "#005F5F", "#8A8A00", "#E7298A", "#1B2A6B", "#66C21E"]
OTHER_MARKERS = [">", "p", "d", "*"]
FILLS = ["full", "none", "left", "right", "top", "bottom"]


def colour_and_marker(broker: str) -> tuple[str, str]:
    if broker in BUILT_IN:
        return COLOURS[BUILT_IN[broker][0]], MARKERS[BUILT_IN[broker][1]]
    digest = hashlib.sha256(broker.encode(errors="replace")).digest()  # hash() differs from process to process.
    return OTHER_COLOURS[digest[0] % len(OTHER_COLOURS)], OTHER_MARKERS[digest[1] % len(OTHER_MARKERS)]


def unused(wanted: str, choices: list[str], seen: Counter[object]) -> str:
    return next((choice for choice in [wanted, *choices] if not seen[choice]), wanted)


def looks_of(brokers: Iterable[str]) -> dict[str, Look]:
    """No two share a colour or a marker while others are left. After that they differ in dashes, and in fill."""
    looks: dict[str, Look] = dict.fromkeys(brokers, {})
    seen: Counter[object] = Counter()
    for broker in [*(name for name in BUILT_IN if name in looks), *sorted(looks.keys() - BUILT_IN)]:
        colour, marker = colour_and_marker(broker)
        colour, marker = pair = (unused(colour, OTHER_COLOURS + COLOURS, seen),
                                 unused(marker, OTHER_MARKERS + MARKERS, seen))
        looks[broker] = {"color": colour, "marker": marker, "linestyle": DASHES[seen[colour] % len(DASHES)],
                         "fillstyle": FILLS[seen[pair] % len(FILLS)]}
        seen.update([colour, marker, pair])
    return looks


def pale(colour: str) -> tuple[float, ...]:
    """Mixed with white, since PostScript has no transparency."""
    return tuple(0.7 + 0.3 * part for part in to_rgb(colour))
