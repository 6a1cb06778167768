"""The filters that turn result values into HTML. All text is escaped."""

import math
import re

from markupsafe import Markup


def tex(formula: str) -> Markup:
    """Marks a formula for KaTeX, which breaks no line within \\text unless it is cut into words."""
    formula = re.sub(r"(?<![_^])\\text\{[^{}]*\}",
                     lambda words: re.sub(r"(?<=\w) (?=\w)", r" }\\allowbreak\\text{", words[0]), formula)
    return Markup('<span class="tex">{}</span>').format(formula)


def prose(text: str) -> Markup:
    """Text with formulas between dollar signs."""
    return Markup().join(tex(part) if index % 2 else part for index, part in enumerate(text.split("$")))


def powers(text: str) -> Markup:
    """Text with powers such as 2^64."""
    parts = re.split(r"\^(\d+)", text)
    return Markup().join(Markup("<sup>{}</sup>").format(part) if i % 2 else part for i, part in enumerate(parts))


def number(value: str | float | None) -> Markup:
    """Three significant digits, or a whole number. Very large and very small numbers get a power of ten."""
    if value is None or value == "":
        return Markup("none")
    x = float(value)
    if x != 0 and not 1e-4 <= abs(x) < 1e6:
        mantissa, exponent = f"{x:.2e}".split("e")
        factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}\N{MULTIPLICATION SIGN}"
        return Markup(f"{factor}10<sup>{int(exponent)}</sup>".replace("-", "\N{MINUS SIGN}"))
    decimals = 0 if x == round(x) else max(0, 2 - math.floor(math.log10(abs(x))))
    return Markup(f"{x:,.{decimals}f}".replace("-", "\N{MINUS SIGN}"))
