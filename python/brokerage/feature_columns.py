"""A user's features, as the engine takes them. The engine rescales them, and pairs the rows."""

import reprlib
import unicodedata
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from .values import Doubles, Values, double_of, doubles_of, frame_of, is_real, values_of, without_arrow, without_marks


def number_of(name: object, value: Any) -> float:
    """Of a live broker's feature, where a bool counts as 0 or 1."""
    if isinstance(value, (bool, np.bool_)):
        return float(value)
    if not is_real(value):
        raise ValueError(f"the feature {name!r} has {reprlib.repr(value)}, which is not a number")
    return double_of(value, 1)


@dataclass(frozen=True)
class FeatureColumn:
    name: str
    cells: Doubles  # For each row its number, or the index of its label. NaN if it is missing.
    labels: list[str]  # The different texts. A column of numbers has none.
    notices: list[str] = field(default_factory=list)

    def at(self, row: int) -> float | str:
        return self.labels[int(self.cells[row])] if self.labels else float(self.cells[row])

    def encoded(self) -> tuple[bytes, Doubles, list[bytes]]:
        return self.name.encode(errors="replace"), self.cells, [text.encode(errors="replace") for text in self.labels]


def column_of(name: str, column: Any) -> FeatureColumn:
    """Categories are kinds. So are bools and texts, unless the texts are numbers with one unit."""
    column = without_arrow(column)
    if column.dtype.kind in "iuf":
        return FeatureColumn(name, doubles_of(column), [])
    present, has_categories = column.notna().to_numpy(), isinstance(column.dtype, pd.CategoricalDtype)
    known = list(column[present])
    if not has_categories and any(map(is_real, known)):
        for row, cell in zip(np.flatnonzero(present), known):
            if not is_real(cell):
                raise ValueError(f"the feature {name!r} holds numbers, and {reprlib.repr(cell)} in row {row + 1}")
        return FeatureColumn(name, doubles_of(column), [])
    texts = np.full(len(column), "", dtype=object)
    texts[present] = [str(cell) for cell in known]
    if has_categories:
        codes, kinds = pd.factorize(np.array([unicodedata.normalize("NFC", x) or None for x in texts], dtype=object))
        return FeatureColumn(name, np.where(codes < 0, np.nan, codes), list(kinds))
    cells, labels, notices = _core.feature_of_texts(f"the feature {name!r}".encode(),
                                                    [text.encode(errors="replace") for text in texts])
    return FeatureColumn(name, np.frombuffer(cells), labels, notices)


def labels_in(frame: Any, features: Any) -> list[Hashable] | None:
    """The labels of the frame's columns that `features` names, or None if it holds the features themselves."""
    listed = [features] if isinstance(features, str) else features
    if not isinstance(listed, (list, tuple, pd.Index)) or not all(isinstance(label, (str, int)) for label in listed):
        return None
    columns = list(frame.columns)
    unknown = [label for label in listed if columns.count(label) != 1]
    repeats = len(set(listed)) < len(listed)
    if not unknown and not repeats and len(listed) < len(columns):
        return list(listed)
    if len(listed) == len(frame):
        return None
    cause = f"{unknown[0]!r} names none" if unknown else "one is named twice" if repeats else "none is left for values"
    raise ValueError(f"features= must have one row for each of the {len(frame)} rows of values, or name some of their "
                     f"columns, which are {reprlib.repr(columns)}; {cause}")


def values_and_features(values: Any, features: Any, seller: Hashable, buyer: Hashable,
                        missing: Any) -> tuple[Values, list[FeatureColumn]]:
    """The features have a cell for each row that has its values."""
    if features is None:
        return values_of(values, seller, buyer, missing), []
    frame = frame_of(values)
    if (labels := labels_in(frame, features)) is None:
        table = frame_of(features, "features")
    elif seller in labels or buyer in labels:
        raise ValueError("a column of valuations cannot be a feature, which is known before them")
    else:
        frame, table = frame.drop(columns=labels), frame[labels]
    if len(table) != len(frame):
        raise ValueError(f"the features have {len(table)} rows, and the values have {len(frame)}")
    names = [str(label) for label in table.columns]
    if len(set(names)) < len(names):
        raise ValueError(f"two features have the same name, among {reprlib.repr(names)}")
    read = values_of(frame, seller, buyer, missing)
    columns = [column_of(name, without_marks(column, missing)) for name, (_, column) in zip(names, table.items())]
    return read, [replace(column, cells=column.cells[read.used]) for column in columns]
