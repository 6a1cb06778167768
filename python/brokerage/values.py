"""A user's valuations, as the engine takes them."""

import array
import numbers
import os
import reprlib
import unicodedata
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Doubles = NDArray[np.float64]
Tick = float | Fraction | Decimal | str  # A float stands for its shortest decimal.


def typed(option: object) -> str | None:
    """As it would be typed on the command line."""
    return None if option is None else str(option)


@dataclass(frozen=True)
class Values:
    numbers: Doubles  # Row by row.
    columns: list[str]
    used: NDArray[np.intp]  # The rows, counted from 0.
    skipped: int  # Rows in which a value is missing.

    def summary(self) -> dict[str, Any]:
        """With the keys of the command's `read`."""
        lines = [int(self.used[0]) + 1, int(self.used[-1]) + 1]
        return {"file": None, "column": " and ".join(self.columns), "lines": lines, "used": len(self.numbers),
                "skipped": self.skipped, "least": float(self.numbers.min()), "greatest": float(self.numbers.max())}


def is_real(cell: Any) -> bool:
    return isinstance(cell, (numbers.Real, Decimal)) and not isinstance(cell, bool)


def double_of(value: Any, row: int) -> float:
    if isinstance(value, np.floating):
        return float(str(value))
    if not is_real(value):
        raise ValueError(f"row {row} holds {reprlib.repr(value)}; a value must be a number, or missing")
    try:
        return float(value)
    except OverflowError:
        return np.inf


def was_float32(doubles: Doubles) -> bool:
    """Whether each is a float32, and one has more digits than a double shows, so that nobody has typed it."""
    with np.errstate(over="ignore"):
        fit = np.array_equal(doubles.astype(np.float32), doubles)
    return fit and any(Decimal(x) != Decimal(repr(x)) for x in doubles.tolist())


def without_categories(column: Any) -> Any:
    categories = pd.Series(column.cat.categories)
    if pd.__version__.startswith("1.") and categories.dtype == float and was_float32(categories.to_numpy()):
        categories = categories.astype(np.float32)  # pandas 1 widens all categories to doubles.
    return categories.reindex(column.cat.codes.to_numpy())


def without_arrow(column: Any) -> Any:
    """A column of Arrow's in the types of pandas, where a dictionary column has categories."""
    return column.array.__arrow_array__().to_pandas() if hasattr(column.dtype, "pyarrow_dtype") else column


def marks_in(missing: Any) -> list[str]:
    """Of the keyword `missing`, which has one mark or any collection of them."""
    return listed(missing if isinstance(missing, str) or is_array(missing) or not np.iterable(missing) else [*missing])


def mark_of(cell: Any) -> float | str:
    """A number matches by value, and a word in any case."""
    word = unicodedata.normalize("NFKC", str(cell)).strip().casefold()
    try:
        return float(word)
    except ValueError:
        return word


def without_marks(column: Any, missing: Any) -> Any:
    """The cells that `missing` names become missing values."""
    if missing is None:
        return column
    marks, column = {mark_of(mark) for mark in marks_in(missing)}, without_arrow(column)
    return column.mask(np.array([mark_of(cell) in marks for cell in as_scalars(column)], dtype=bool))


def doubles_of(column: Any) -> Doubles:
    """NaN where a value is missing. A narrower float stands for its own shortest decimal."""
    column = without_arrow(column)
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = without_categories(column)
    if isinstance(column.dtype, pd.SparseDtype):
        column = column.sparse.to_dense()
    present = column.notna().to_numpy()
    doubles = np.full(len(column), np.nan)
    if column.dtype.kind in "iuf":
        known = column[present].to_numpy(dtype=getattr(column.dtype, "numpy_dtype", None))
        doubles[present] = known.astype(str) if known.dtype.kind == "f" and known.itemsize < 8 else known
    else:
        doubles[present] = [double_of(x, row + 1) for row, x in zip(np.flatnonzero(present), column[present])]
    return doubles


def prices_of(prices: Any) -> Doubles:
    """A number, or an array of any shape. A narrower float stands for its own shortest decimal."""
    cells = np.asarray(prices)
    masked = isinstance(prices, np.ma.MaskedArray) and np.any(prices.mask)
    if masked or not (cells.dtype.kind in "iuf" or all(map(is_real, cells.flat))):
        raise ValueError(f"the prices are {reprlib.repr(prices)}; each must be a number in [0, 1]")
    if cells.dtype == object:
        return np.array([double_of(cell, 0) for cell in cells.flat]).reshape(cells.shape)
    return (cells.astype(str) if cells.dtype.kind == "f" and cells.itemsize < 8 else cells).astype(float)


def as_scalars(item: Any) -> Any:
    """An array as a list of NumPy's scalars. They keep their width, which a conversion to Python's floats loses."""
    if isinstance(item, (pd.Series, pd.Index)):
        return list(item.array)
    if isinstance(item, np.void):  # A record.
        return [item[field] for field in item.dtype.names or ()]
    if isinstance(item, np.generic) or not is_array(item):
        return item
    cells = np.asanyarray(item)
    if cells.ndim == 0:
        return None if cells[()] is np.ma.masked else cells[()]
    return [None if cell is np.ma.masked else cell for cell in cells]


def listed(option: Any) -> list[str]:
    """One value or several, each as it would be typed."""
    return [str(part) for part in as_scalars(option)] if np.ndim(option) else [str(option)]


def is_array(values: Any) -> bool:
    return hasattr(values, "__array__") or isinstance(values, (array.array, memoryview))


def for_pandas(values: Any) -> Any:
    """The same values, in a form from which pandas makes a frame with no loss of a name or a type."""
    if isinstance(values, (pd.DataFrame, pd.Series)):
        return values
    if isinstance(values, Mapping):
        return {name: for_pandas(column) for name, column in values.items()}
    if hasattr(values, "get_columns"):  # A frame of polars, whose to_pandas() would need pyarrow.
        return {column.name: column.to_numpy() for column in values.get_columns()}
    if hasattr(values, "null_count") and hasattr(values, "name"):  # A series of polars.
        return pd.Series(values.to_numpy(), name=values.name or None)
    if hasattr(values, "to_pandas") and (hasattr(values, "schema") or hasattr(values, "null_count")):  # Of pyarrow.
        return values.to_pandas()
    if is_array(values):
        return values if hasattr(values, "__array__") else np.asarray(values)
    if isinstance(values, str) or not np.iterable(values):
        return values
    # As objects, or pandas would bring them to one type.
    return np.array([item if isinstance(item, (float, int)) else as_scalars(item) for item in values], dtype=object)


def columns_by_role(frame: Any, seller: Hashable, buyer: Hashable) -> Any:
    if seller is None or buyer is None:
        raise ValueError("seller= and buyer= go together; give each its column")
    labels = list(frame.columns)
    for role, label in [("seller", seller), ("buyer", buyer)]:
        if not isinstance(label, Hashable) or labels.count(label) != 1:
            raise ValueError(f"{role}= is {reprlib.repr(label)}; it must name one of the columns, which are "
                             f"{reprlib.repr(labels)}")
    if seller == buyer:
        raise ValueError(f"seller= and buyer= are both {seller!r}; give each its own column")
    return frame.iloc[:, [labels.index(seller), labels.index(buyer)]]


def frame_of(values: Any, what: str = "values") -> Any:
    if isinstance(values, (str, bytes, os.PathLike, set, frozenset)) or not np.iterable(values):
        raise ValueError(f"the {what} are {reprlib.repr(values)}; they must be a list, an array, a series or a data "
                         "frame, such as one from pandas.read_csv")
    if hasattr(type(values), "collect"):
        raise ValueError(f"the {what} are a lazy frame; pass what its collect() gives")
    return pd.DataFrame(for_pandas(values))


def values_of(values: Any, seller: Hashable = None, buyer: Hashable = None, missing: Any = None) -> Values:
    frame = frame_of(values)
    if seller is not None or buyer is not None:
        frame = columns_by_role(frame, seller, buyer)
    if frame.shape[1] > 2:
        raise ValueError(f"the values have {frame.shape[1]} columns; give one, or two for a round in each row")
    table = np.array([doubles_of(without_marks(column, missing)) for _, column in frame.items()], ndmin=2).T
    if np.isinf(table).any():
        raise ValueError(f"row {np.argwhere(np.isinf(table))[0, 0] + 1} holds an infinite value")
    used = np.flatnonzero(~np.isnan(table).any(axis=1))
    if used.size == 0:
        raise ValueError(f"there are no values: {len(frame)} rows, and none is complete")
    return Values(table[used].ravel(), [str(name) for name in frame.columns], used, len(frame) - len(used))
