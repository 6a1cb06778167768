"""What is proved in Coq, and whether `make proofs` has checked it for these results."""

import functools
import hashlib
import json
import re
from pathlib import Path
from typing import Any

from figures.report import sources
from figures.results import InputError, Results

FOLDER = sources.ROOT / "proofs"


def theorems_in(folder: Path) -> list[dict[str, Any]]:
    return list(json.loads((folder / "theorems.json").read_text(encoding="utf-8")))


def fingerprint(folder: Path) -> dict[str, str]:
    return {path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in sorted([*folder.rglob("*.v"), folder / "theorems.json"])}


@functools.cache
def files() -> list[str]:
    """Those at the top come first."""
    paths = sorted(FOLDER.rglob("*.v"), key=lambda path: (len(path.parts), path))
    return [path.relative_to(sources.ROOT).as_posix() for path in paths]


def place_of(name: str, among: list[str]) -> str:
    for file in among:
        for number, line in enumerate(sources.lines_of(file), 1):
            if re.match(rf"(Definition|Theorem|Corollary|Lemma) {re.escape(name)}(?![\w'])", line):
                return f"{file}:{number}"
    raise InputError(f"proofs/theorems.json names {name}, which is in none of {', '.join(among)}")


def theorems() -> list[dict[str, Any]]:
    """With the places of each one's statement and proof. Its `label` says how much of its claims it proves."""
    return [{"label": "Partly proved in Coq"} | theorem
            | {"stated_at": place_of(theorem["statement"].split()[0], files()),
               "proved_at": place_of(theorem["name"], [f"proofs/{theorem['file']}"])}
            for theorem in theorems_in(FOLDER)]


def record_of_check(results: Results) -> Any:
    """None unless it is of the proofs as they are now."""
    if not (results.folder / "proofs.json").is_file():
        return None
    record = results.json("proofs.json")
    return record if record["sha256"] == fingerprint(FOLDER) else None
