"""The filters that turn result values into HTML. All text is escaped."""

import re

from markupsafe import Markup


def tex(formula: str) -> Markup:
    """Marks a formula for KaTeX, which breaks no line at a wide space, or within \\text, unless it is told to."""
    formula = re.sub(r"\\q?quad(?![a-z])", r"\g<0>\\allowbreak ", formula)
    formula = re.sub(r"(?<![_^])\\text\{[^{}]*\}",
                     lambda words: re.sub(r"(?<=\w) (?=\w)", r" }\\allowbreak\\text{", words[0]), formula)
    return Markup('<span class="tex">{}</span>').format(formula)


def prose(text: str) -> Markup:
    """Text with formulas between dollar signs."""
    return Markup().join(tex(part) if index % 2 else part for index, part in enumerate(text.split("$")))


def powers(text: str) -> Markup:
    """Text with powers such as 2^64, 2^-j and T^(2/3)."""
    parts = re.split(r"\^(\([^()]*\)|-?\d+|-?[A-Za-z]\b)", text)
    parts[1::2] = [part.strip("()").replace("-", "\N{MINUS SIGN}") for part in parts[1::2]]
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
    digits = f"{x:.0f}" if abs(x) >= 100 else f"{x:.3g}"
    return Markup(digits.replace("-", "\N{MINUS SIGN}"))


def interval(low: str, high: str) -> Markup:
    """Empty if its ends are the same in the digits that are shown."""
    return Markup() if number(low) == number(high) else Markup("{} to {}").format(number(low), number(high))


def law(slope: str, growth_tex: str, offset: str) -> Markup:
    """A fitted law, as in 0.25 ln T − 0.182. A factor of 1 and an offset of 0 are left out."""
    terms = [tex(growth_tex)] if number(slope) == "1" else [number(slope), tex(growth_tex)]
    if abs(float(offset)) >= 1e-9:
        terms += [Markup("\N{MINUS SIGN}" if float(offset) < 0 else "+"), number(abs(float(offset)))]
    return Markup(" ").join(terms)
