"""Reads the rounds of a simulation or a replay, and keeps as many as a plot can show."""

import codecs
import csv
import math
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .results import InputError
from .tex_text import TeX

MOST_ROWS = 10_000

# The last column of each is summed, unless it is `trades`, which is a running total already.
SIMULATED = ["round", "price", "best_price", "loss"]
FORMS = [SIMULATED, ["round", "price", "first", "second", "trade"],
         ["round", "price", "first", "second", "best_trades", "trades"], ["round", "price", "trade"]]

Run = dict[str, NDArray[np.float64]]  # By column. The running regret or trades is "total".


@dataclass(frozen=True)
class Rounds:
    simulated: bool
    brokers: dict[str, list[Run]]


class Thinned:
    """One run: every `step`-th of its rows, and the last. The step doubles whenever they become too many."""

    def __init__(self) -> None:
        self.kept, self.count, self.step = array("d"), 0, 1
        self.last: list[float] = []

    def add(self, row: list[float], summed: bool) -> None:
        if self.last:
            if row[0] <= self.last[0]:
                raise ValueError(f"round {row[0]:.15g} follows round {self.last[0]:.15g}, but a run's rounds must rise")
            if summed:
                row[-1] += self.last[-1]
        if self.count % self.step == 0:
            self.kept.extend(row)
            if len(self.kept) > MOST_ROWS * len(row):
                self.kept, self.step = array("d", np.reshape(self.kept, (-1, len(row)))[::2].tobytes()), 2 * self.step
        self.last, self.count = row, self.count + 1

    def columns(self, form: list[str]) -> Run:
        rows = np.reshape(self.kept, (-1, len(form)))
        if rows[-1, 0] < self.last[0]:
            rows = np.vstack([rows, self.last])
        return dict(zip([*form[:-1], "total"], rows.T))


def form_of(header: Iterable[object]) -> list[str] | None:
    names = set(header)
    return next((form for form in FORMS if names >= set(form)), None)


def number(field: Any, column: str) -> float:
    try:
        if math.isfinite(value := float(field)) and (column != "round" or value >= 1):
            return value
    except (TypeError, ValueError):
        pass
    raise ValueError(f"the {column} is {field!r:.40}, and must be a number{' from 1 on' * (column == 'round')}")


def collect(header: list[str], form: list[str], rows: Iterable[Sequence[Any]], broker: str = "broker") -> Rounds:
    """`broker` is the name, if no column gives it. A bad row raises a ValueError."""
    places = [(header.index(column), column) for column in form]
    named = header.index("broker") if "broker" in header else None
    counted = header.index("run") if "run" in header and form is SIMULATED else None  # A feature may be called run.
    runs: dict[tuple[str, Any], Thinned] = {}
    for row in rows:
        if len(row) < len(header) or any(row[len(header):]):
            raise ValueError(f"there are {len(row)} fields, and the header has {len(header)}")
        name = broker if named is None else str(row[named])
        key = (name if isinstance(name, TeX) else name.strip(), None if counted is None else row[counted])
        if key not in runs:
            runs[key] = Thinned()
        runs[key].add([number(row[place], column) for place, column in places], summed=form[-1] != "trades")
    if not runs:
        raise ValueError("there are no rounds")
    brokers: dict[str, list[Run]] = {}
    for (name, _), run in runs.items():
        brokers.setdefault(name, []).append(run.columns(form))
    return Rounds(form is SIMULATED, brokers)


def read(path: Path) -> Rounds:
    """In one pass, so that the file may be of any size."""
    if not path.is_file():
        raise InputError(f"{path} is missing; `brokerage simulate --trace` or `brokerage replay --trace` writes it")
    with path.open("rb") as start:
        encoding = "utf-16" if start.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        delimiter = max(",;\t", key=file.readline(10_000).count)
        file.seek(0)
        reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
        rows: Iterator[list[str]] = filter(any, reader)
        if delimiter == ";":  # A spreadsheet saves it so where the comma is the decimal sign.
            rows = ([field.replace(",", ".") for field in row] for row in rows)
        try:
            header = [name.strip().lower() for name in next(rows, [])]
            if not (form := form_of(header)):
                raise InputError(f"{path} is not a trace: its first line must name the columns "
                                 f"{','.join(FORMS[0])} of `simulate --trace`, or {','.join(FORMS[1])} of "
                                 "`replay --trace`")
            return collect(header, form, rows)
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}:{reader.line_num}: {error}") from None
