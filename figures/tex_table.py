"""A comparison as a LaTeX table, for the package booktabs."""

import math
from decimal import Decimal
from typing import Any

from .cells import Cell, grouped
from .results import InputError
from .tex_text import definitions_for, text

AGREED = r"^\dagger"


def last_place(cell: Cell) -> int:
    """The power of ten of the last digit: the error's second, but at most the mean's seventh. Without an error, the
    mean's fourth, or its units."""
    def leading(value: float, digits: int) -> int:
        return Decimal(f"{value:.{digits - 1}e}").adjusted() - digits + 1

    if cell.stderr > 0:
        return max(leading(value, digits) for value, digits in [(cell.stderr, 2), (cell.regret, 7)] if value)
    return min(leading(cell.regret, 4), 0) if cell.regret else 0


def rounded(value: float, place: int) -> Decimal:
    return round(Decimal(repr(value)).scaleb(-place)) * Decimal(1).scaleb(place)


def entry(cell: Cell, best: Cell) -> str:
    """It ties with the best if the two means are equal, or are printed as the same number. Runs that all
    agree may have missed a rare outcome, so their mean gets a mark in place of an error, and is never bold."""
    place = last_place(cell)
    mean, least = rounded(cell.regret, place), rounded(best.regret, last_place(best))
    numbers = [mean] if math.isnan(cell.stderr) else [mean, rounded(cell.stderr, place) or Decimal(0)]
    if agreed := len(numbers) == 2 and not numbers[1]:
        numbers = [mean.normalize()]  # Zeros at the end would say nothing.
    size = max(abs(number) for number in numbers)
    power = size.adjusted() if size and not -5 < size.adjusted() < 9 else 0
    body = r" \pm ".join(f"{number.scaleb(-power) if number else number:f}" for number in numbers)
    if power:
        body = (f"({body})" if len(numbers) == 2 else body) + rf" \times 10^{{{power}}}"
    if agreed:
        return f"${body}{{}}{AGREED}$"
    return rf"{{\boldmath${body}$}}" if mean == least or cell.regret == best.regret else f"${body}$"


def horizon_of(horizon: float) -> str:
    power = round(math.log10(horizon))
    return f"$10^{{{power}}}$" if power > 1 and horizon == 10 ** power else f"${horizon:.15g}$"


def tabular(cells: list[Cell]) -> str:
    """A column for each broker, and a row for each market and horizon."""
    brokers, horizons = list(grouped(cells, "broker")), sorted({cell.horizon for cell in cells})
    several = len(horizons) > 1
    at = "" if several else f" at T = {horizons[0]:.15g}"
    comment = (rf"% Mean regret +- one standard error{at}, with the least of each row in bold. "
               r"Needs \usepackage{booktabs}.")
    lines = [rf"\begin{{tabular}}{{l{'r' * (several + len(brokers))}}}", r"\toprule",
             " & ".join(["Market", *["$T$"] * several, *map(text, brokers)]) + r" \\", r"\midrule"]
    for index, (market, on_market) in enumerate(grouped(cells, "market").items()):
        lines += [r"\addlinespace"] * (several and index > 0)
        for place, horizon in enumerate(sorted({cell.horizon for cell in on_market})):
            row = grouped((cell for cell in on_market if cell.horizon == horizon), "broker")
            if twice := [broker for broker, found in row.items() if len(found) > 1]:
                raise InputError(f"the broker {twice[0]!r} has several rows for the market {market!r} at "
                                 f"T = {horizon:.15g}; keep one, or give them different names")
            best = min((cell for [cell] in row.values()), key=lambda cell: cell.regret)
            entries = [entry(row[broker][0], best) if broker in row else "--" for broker in brokers]
            lines.append(" & ".join(["" if place else text(market), *[horizon_of(horizon)] * several, *entries])
                         + r" \\")
    lines.append(r"\bottomrule")
    if any(AGREED in line for line in lines):
        lines.append(rf"\multicolumn{{{1 + several + len(brokers)}}}{{l}}{{\footnotesize ${AGREED}$All runs agreed, "
                     r"so the error is unknown.} \\")
    return "\n".join([comment, *definitions_for(lines), *lines, r"\end{tabular}", ""])


def replay_tabular(scores: list[dict[str, Any]], yardsticks: dict[str, int | None]) -> str:
    """A row for each broker of a replay, with the keys of its JSON, and one for each best price in hindsight."""
    def difference(score: dict[str, Any]) -> str:
        error = "" if score.get("stderr") is None else rf" \pm {score['stderr']:.1f}"
        body = f"${score['trades'] - scores[0]['trades']:+}{error}$"
        return rf"{{\boldmath{body}}}" if score.get("beyond_noise") else body

    rows = [rf"{text(score['broker'])} & ${score['trades']}$ & {difference(score) if place else ''} \\"
            for place, score in enumerate(scores)]
    lines = [r"\begin{tabular}{lrr}", r"\toprule", rf"Broker & Trades & Less those of {text(scores[0]['broker'])} \\",
             r"\midrule", *rows, r"\midrule",
             *(rf"{name} & ${trades}$ & \\" for name, trades in yardsticks.items() if trades is not None)]
    comment = r"% A difference +- one standard error is bold if it is beyond noise at 5%. Needs \usepackage{booktabs}."
    return "\n".join([comment, *definitions_for(lines), *lines, r"\bottomrule", r"\end{tabular}", ""])
