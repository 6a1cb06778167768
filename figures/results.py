"""Reads and writes the files of a results folder."""

import csv
import json
import math
import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class InputError(Exception):
    """Something that the user can correct."""


@dataclass(frozen=True)
class Table:
    """Rows of a CSV file."""

    rows: list[dict[str, str]]

    def __getitem__(self, column: str) -> list[float]:
        """A column of numbers. An empty field is NaN, which a plot leaves out."""
        try:
            return [float(row[column]) if row[column] else math.nan for row in self.rows]
        except ValueError as error:
            raise InputError(f"the column {column} must hold numbers: {error}") from error

    def __contains__(self, column: str) -> bool:
        return bool(self.rows) and column in self.rows[0]

    def groups(self, column: str) -> dict[str, "Table"]:
        """The rows by their value in a column, in order of first appearance."""
        groups: dict[str, Table] = {}
        for row in self.rows:
            groups.setdefault(row[column], Table([])).rows.append(row)
        return groups


@dataclass(frozen=True)
class Results:
    folder: Path

    def text(self, name: str) -> str:
        path = self.folder / name
        if not path.is_file():
            command = "verify" if name == "claims.json" else "reproduce"
            raise InputError(f"{path} is missing; `brokerage {command} --out {self.folder}` writes it")
        return path.read_text(encoding="utf-8-sig", errors="replace")

    def predates(self, name: str) -> bool:
        """Whether the version that wrote this folder had no such file."""
        if (self.folder / name).is_file() or not (self.folder / "manifest.json").is_file():
            return False
        return name not in self.json("manifest.json")["files"]

    def table(self, name: str) -> Table:
        return Table(list(csv.DictReader(self.text(name).splitlines(keepends=True), restval="")))

    def json(self, name: str) -> Any:
        return json.loads(self.text(name))


def printable(name: str) -> str:
    """With a space for each character that cannot be shown. Neither XML nor TeX takes a control character."""
    return "".join(letter if letter.isprintable() else " " for letter in name)


def write_atomically(path: Path, content: bytes) -> None:
    """The file appears under its name only when it is whole. Links and devices are written through, and a file that
    is replaced keeps its mode."""
    path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists() and (not path.is_file() or path.stat().st_nlink > 1):
        path.write_bytes(content)
        return
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(0o600 if path.exists() else 0o666)
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
