"""Axes for users' regrets: log axes that always have two labels, and bounds that leave the regrets their room."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.scale import LogTransform, SymmetricalLogTransform
from matplotlib.ticker import Formatter, Locator, MaxNLocator, NullLocator
from matplotlib.transforms import IdentityTransform, Transform

SHADE = "#F1F1F1"
REGRETS_SHARE = 0.7  # Of an axis whose far end is squeezed.


def in_full(value: float) -> str:
    return f"{value:.12g}".replace("-", "−")


def label_of(value: float, as_power: bool) -> str:
    digits, exponent = f"{value:.11e}".split("e")
    digits = digits.rstrip("0").rstrip(".")
    if value == 0 or len(digits) > 4 or not as_power and -4 < int(exponent) < 6:
        return in_full(value)
    factor = "" if digits == "1" else rf"{digits}{{\times}}"
    return rf"$\mathdefault{{{factor}10^{{{int(exponent)}}}}}$"


class Labels(Formatter):  # type: ignore[misc]
    """Powers of ten are written as such, unless they are short or stand among other numbers."""

    def __call__(self, value: float, position: int | None = None) -> str:
        return label_of(value, as_power=False)

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        if any(float(f"{value:.2e}") != float(f"{value:.11e}") for value in values):
            return [in_full(value) for value in values]
        exponents = [math.log10(abs(value)) for value in values if value]
        powers = all(math.isclose(x, round(x), abs_tol=1e-12) for x in exponents) and any(
            abs(x) > 2.5 for x in exponents)
        return [label_of(value, powers) for value in values]


def linear_ticks(low: float, high: float, bins: int) -> list[float]:
    ticks = MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=2).tick_values(low, high)
    return [float(tick) for tick in ticks if low <= tick <= high]


def round_numbers(low: float, high: float, digits: Sequence[int] = (1,)) -> list[float]:
    exponents = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [x for exponent in exponents for digit in digits if low <= (x := float(f"{digit}e{exponent}")) <= high]


class Ticks(Locator):  # type: ignore[misc]
    """At least two round numbers below `edge` and some above, as many as have room. With a `floor`, the axis is
    logarithmic from there on."""

    def __init__(self, floor: float | None, edge: float = math.inf) -> None:
        self.floor, self.edge = floor, edge

    def __call__(self) -> list[float]:
        low, high = sorted(self.axis.get_view_interval())
        top = min(high, self.edge)
        choices = [linear_ticks(low, top, bins) for bins in (6, 4, 3, 2, 1)]
        if self.floor is not None and (start := max(low, self.floor)) < top and start > 0:
            zero = [0.0] if low <= 0 else []
            decades = round_numbers(start, top)
            spaced = [decades[::-step][::-1] for step in range(1, len(decades))]
            finer = [round_numbers(start, top, digits) for digits in [(1, 2, 5), (1, 3)] if len(decades) < 3]
            choices = [zero + ticks for ticks in finer + spaced] + choices
        choices = [ticks for ticks in choices if len(ticks) >= 2]
        ticks = next(filter(self.have_room, choices), [choices[-1][0], choices[-1][-1]])
        if high > top:
            far = round_numbers(top, high) or round_numbers(top, high, range(1, 10))[-1:]
            kept: list[float] = []
            for tick in reversed(far):
                if self.have_room([ticks[-1], tick, *kept]):
                    kept.insert(0, tick)
            ticks = ticks + kept
        return ticks

    def have_room(self, ticks: list[float]) -> bool:
        along = "xy".index(self.axis.axis_name)
        pixels = self.axis.axes.transData.transform([(tick, tick) for tick in ticks])[:, along]
        em = self.axis.get_major_ticks(1)[0].label1.get_size() * self.axis.figure.dpi / 72
        letters = max(len(label) if "$" not in label else 6 if "times" in label else 3
                      for label in Labels().format_ticks(ticks))
        return bool(np.diff(pixels).min() >= em * (1.4 if along else 0.5 * letters + 0.7))


def label(axis: Axis, ticks: Ticks) -> None:
    axis.set(major_locator=ticks, major_formatter=Labels(), minor_locator=NullLocator())


def label_linear(*axes: Axis) -> None:
    for axis in axes:
        label(axis, Ticks(floor=None))


def logarithmic_rounds(axes: Axes) -> None:
    axes.set_xscale("log")
    label(axes.xaxis, Ticks(floor=0))


@dataclass(frozen=True)
class Squeezed:
    """The scale `base` up to `edge`, and from there a log scale with `slope` for each factor of e."""

    base: Transform
    edge: float
    slope: float

    def forward(self, values: Any) -> Any:
        near = self.base.transform(np.minimum(values, self.edge).ravel()).reshape(np.shape(values))
        return near + self.slope * np.log(np.maximum(values, self.edge) / self.edge)

    def inverse(self, places: Any) -> Any:
        turn = self.forward(np.array([self.edge]))[0]
        near = self.base.inverted().transform(np.minimum(places, turn).ravel()).reshape(np.shape(places))
        return near * np.exp(np.clip((places - turn) / self.slope, 0, 200))


def fit_regrets(axis: Axis, regrets: list[float], errors: list[float], bounds: list[float], logarithmic: bool) -> bool:
    """Sets the scale and the limits. Bounds that would take too much of the axis go on a shaded log scale at its far
    end, and then it returns True."""
    axes, name = axis.axes, axis.axis_name
    set_scale, set_limits = getattr(axes, f"set_{name}scale"), getattr(axes, f"set_{name}lim")
    noise = 1e-9 * min(max(*regrets, 0), 1)  # What rounding leaves of a regret of 0.
    positive = [value for value in regrets + bounds if value > noise]
    low = min([0, *bounds, *(regret - error for regret, error in zip(regrets, errors) if regret <= 0)])
    high = max(regret + error for regret, error in zip(regrets, errors))
    base, floor = IdentityTransform(), None
    if high <= 0:
        high = -low or min(positive + [2]) / 2
    elif logarithmic and min(regrets + bounds) > noise:
        base, floor = LogTransform(10), 0.0
        low = min(bounds + [max(regret - error, regret / 2) for regret, error in zip(regrets, errors)])
        low, high = (low, high) if high > 1.01 * low else (low / 2, high * 2)
        set_scale("log")
    elif logarithmic and min(regrets) >= -noise and max(regrets) > 0:  # Zero gets a place below the least power of ten.
        floor = 10.0 ** math.floor(math.log10(min(positive)))
        base, low = SymmetricalLogTransform(10, floor, 0.9), 0
        set_scale("symlog", linthresh=floor, linscale=0.9)

    far = max([high, *bounds])
    start, middle, end = base.transform(np.array([low, high, far], dtype=float))
    squeeze = bool(middle - start < 0.55 * (end - start))
    pad = 0.06 * ((middle if squeeze else end) - start)
    low, edge = base.inverted().transform(np.array([start - pad, (middle if squeeze else end) + pad]))
    if squeeze:
        far *= max((far / edge) ** 0.15, 1.1)
        scale = Squeezed(base, edge, (middle - start + 2 * pad) * (1 / REGRETS_SHARE - 1) / math.log(far / edge))
        set_scale("function", functions=(scale.forward, scale.inverse))
        (axes.axvspan if name == "x" else axes.axhspan)(edge, far, color=SHADE, linewidth=0, zorder=0)
    set_limits(low, far if squeeze else edge)
    label(axis, Ticks(floor, edge if squeeze else math.inf))
    return squeeze
