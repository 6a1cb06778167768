"""A user's valuations, as the engine takes them."""

import numbers
import os
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Doubles = NDArray[np.float64]


@dataclass(frozen=True)
class Values:
    numbers: Doubles  # Row by row.
    columns: list[str]
    rows: list[int]  # The first and the last that were used, counted from 1.
    skipped: int  # Rows in which a value is missing.

    def summary(self) -> dict[str, Any]:
        """With the keys of the command's `read`."""
        return {"file": None, "column": " and ".join(self.columns), "lines": self.rows, "used": len(self.numbers),
                "skipped": self.skipped, "least": float(self.numbers.min()), "greatest": float(self.numbers.max())}


def double_of(value: Any, row: int) -> float:
    if isinstance(value, np.floating):
        return float(str(value))
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, Decimal)):
        raise ValueError(f"row {row} holds {reprlib.repr(value)}; a value must be a number, or missing")
    try:
        return float(value)
    except OverflowError:
        return np.inf


def doubles_of(column: Any) -> Doubles:
    """NaN where a value is missing. A narrower float stands for its own shortest decimal."""
    present = column.notna().to_numpy()
    doubles = np.full(len(column), np.nan)
    if column.dtype.kind in "iuf":
        known = column[present].to_numpy(dtype=getattr(column.dtype, "numpy_dtype", None))
        doubles[present] = known.astype(str) if known.dtype.kind == "f" and known.itemsize < 8 else known
    else:
        doubles[present] = [double_of(x, row + 1) for row, x in zip(np.flatnonzero(present), column[present])]
    return doubles


def values_of(values: Any) -> Values:
    if isinstance(values, (str, bytes, os.PathLike, set, frozenset)) or not np.iterable(values):
        raise ValueError(f"the values are {reprlib.repr(values)}; they must be a list, an array, a series or a data "
                         "frame, such as one from pandas.read_csv")
    if not hasattr(values, "__array__") and not isinstance(values, Mapping):
        values = np.array(list(values), dtype=object)  # Or pandas would bring them to one type.
    frame = pd.DataFrame(values)
    if frame.shape[1] > 2:
        raise ValueError(f"the values have {frame.shape[1]} columns; give one, or two for a round in each row")
    table = np.array([doubles_of(column) for _, column in frame.items()], ndmin=2).T
    if np.isinf(table).any():
        raise ValueError(f"row {np.argwhere(np.isinf(table))[0, 0] + 1} holds an infinite value")
    used = np.flatnonzero(~np.isnan(table).any(axis=1))
    if used.size == 0:
        raise ValueError(f"there are no values: {len(frame)} rows, and none is complete")
    return Values(table[used].ravel(), [str(name) for name in frame.columns], [int(used[0]) + 1, int(used[-1]) + 1],
                  len(frame) - len(used))
