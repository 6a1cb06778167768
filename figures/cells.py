"""The rows of a sweep or a comparison, as numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .results import InputError, Results, Table

COLUMNS = ["broker", "market", "horizon", "regret", "stderr", "bound"]


@dataclass(frozen=True)
class Cell:
    broker: str
    market: str
    horizon: float
    regret: float
    stderr: float  # NaN for a single run.
    bound: float  # NaN if there is none.


def cells_of(table: Table, name: str) -> list[Cell]:
    """A row without a regret is left out."""
    cells = [Cell(row["broker"], row["market"], *numbers)
             for row, *numbers in zip(table.rows, *(table[column] for column in COLUMNS[2:]))]
    for place, cell in enumerate(cells, 1):
        if not 0 < cell.horizon < math.inf or math.isinf(cell.regret) or cell.stderr < 0 or math.isinf(cell.stderr):
            raise InputError(f"row {place} of {name} needs a positive horizon, a finite regret, and a finite stderr "
                             "that is not negative")
    if not (cells := [cell for cell in cells if not math.isnan(cell.regret)]):
        raise InputError(f"no row of {name} has a regret")
    return cells


def read(path: Path) -> list[Cell]:
    if not path.is_file():
        raise InputError(f"{path} is missing; `brokerage sweep` writes it")
    table = Results(path.parent).table(path.name)
    if not all(column in table for column in COLUMNS):
        raise InputError(f"{path} is not a CSV from `brokerage sweep`: it needs rows, and the columns "
                         + ",".join(COLUMNS))
    return cells_of(table, str(path))


def grouped(cells: Iterable[Cell], field: str) -> dict[str, list[Cell]]:
    """By "broker" or "market", in order of first appearance."""
    groups: dict[str, list[Cell]] = {}
    for cell in cells:
        groups.setdefault(getattr(cell, field), []).append(cell)
    return groups
