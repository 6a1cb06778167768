"""A live broker's rows and tables, on their way to the engine and back."""

import dataclasses
import os
import re
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from .feature_columns import number_of
from .market import read_options
from .options import Options
from .values import frame_of

PathLike = str | os.PathLike[str]
Table = tuple[bytes | None, bytes, Options]  # Its text or None, its name or path, and the options of its reader.
SAME_BATCH, HISTORY = 1, 8  # Two of the marks of a round.


def encoded(path: PathLike) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError(f"the path {path!r} holds a null character")
    return name


def named_cells(row: Any) -> list[tuple[Any, Any]] | None:
    """The names and values of a row that has names."""
    if hasattr(type(row), "_fields"):  # A named tuple. It comes first, for a field may be called "items".
        return list(zip(row._fields, row))
    if isinstance(row, (np.void, np.ndarray)) and row.dtype.names:
        return [(name, row[name][()]) for name in row.dtype.names]
    if dataclasses.is_dataclass(row):
        return [(field.name, getattr(row, field.name)) for field in dataclasses.fields(row)]
    if hasattr(row, "items"):
        return list(row.items())
    if hasattr(row, "keys"):  # Such as an sqlite3.Row.
        return [(name, row[name]) for name in row.keys()]
    return None


def features_by_name(row: Any, known: list[str]) -> list[tuple[Any, Any]]:
    if (cells := named_cells(row)) is None:
        values = list(row) if np.iterable(row) and not isinstance(row, (str, bytes, set, frozenset)) else None
        if values is None or len(values) != len(known):
            raise ValueError(f"features= is {reprlib.repr(row)}; it must be a dict or a row of numbers, for this "
                             f"broker's features {reprlib.repr(known)}")
        return list(zip(known, values))
    if not isinstance(row, (tuple, np.void)):
        return cells
    if cells and cells[0][0] == "Index" and "Index" not in known:  # itertuples() adds it.
        del cells[0]
    # pandas and NumPy make up names such as _1 and f1. Such a row is read in order, unless a real name is out of place.
    if len(cells) == len(known) and all(name == feature or (name not in known and re.fullmatch(r"[_f]\d+", name))
                                        for (name, _), feature in zip(cells, known)):
        return [(feature, value) for (_, value), feature in zip(cells, known)]
    return cells


def named_features(row: Any, known: Collection[str]) -> list[tuple[bytes, float]]:
    return [(str(name).encode(errors="replace"), number_of(name, value))
            for name, value in features_by_name(row, list(known))]


def table_of(rounds: Any, **options: Any) -> Table:
    """A frame goes through the reader of files too, so both have the same rules. Its first row is on line 2."""
    if isinstance(rounds, (str, os.PathLike)):
        return None, encoded(rounds), read_options(**options)
    text = frame_of(rounds, "rounds").to_csv(index=False).encode(errors="replace")
    return text, b"the frame", read_options(delimiter="comma", decimal="point", header=1, **options)


def history_of(history: Any, features: Collection[str]) -> Table:
    """Without a column `price`, the columns that are no features hold valuations."""
    if isinstance(history, (str, os.PathLike)):
        return table_of(history)
    frame = frame_of(history, "rounds of the history")
    names = [str(name).lower() for name in frame.columns]
    if "price" in names and ({"first", "second"} <= set(names) or {"seller", "buyer"} <= set(names)):
        return table_of(frame)
    if {"seller", "buyer"} <= set(names):
        return table_of(frame, seller="seller", buyer="buyer")
    values = frame.loc[:, [str(name) not in features for name in frame.columns]]
    if values.shape[1] not in (1, 2):
        raise ValueError(f"history= has the columns {reprlib.repr(list(frame.columns))}; it needs price, first and "
                         "second, or one or two columns of valuations beside any features")
    picked = [f"valuation;{place}" for place in range(values.shape[1])]  # No feature has such a name.
    return table_of(pd.concat([values.set_axis(picked, axis=1), frame.drop(columns=values.columns)], axis=1),
                    column=picked)


def ledger_of(packed: bytes, columns: list[str], full_feedback: bool, first_round: int = 1) -> pd.DataFrame:
    """The columns of `status --trace`, and then trade and history."""
    numbers, width = np.frombuffer(packed), len(columns)
    price, first, second, marks, trade, *features = numbers[:len(numbers) // width * width].reshape(-1, width).T
    feedback = [first, second] if full_feedback else [first != 0, second != 0]
    cells = [np.arange(len(price)) + first_round, price, *feedback, *features,
             np.cumsum(marks.astype(int) & SAME_BATCH == 0)]
    frame = pd.DataFrame(dict(zip(columns, cells)), copy=True)
    for name, column in [("trade", trade != 0), ("history", marks.astype(int) & HISTORY != 0)]:
        frame[f"is {name}" if name in frame else name] = column
    return frame
