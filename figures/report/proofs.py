"""What is proved in Coq, and whether `make proofs` has checked it for these results."""

import hashlib
import json
from pathlib import Path
from typing import Any

from figures.report import sources
from figures.results import Results

FOLDER = sources.ROOT / "proofs"
TRUSTED = ["proofs/Statements.v", "proofs/Brokers.v"]


def theorems_in(folder: Path) -> list[dict[str, Any]]:
    return list(json.loads((folder / "theorems.json").read_text(encoding="utf-8")))


def fingerprint(folder: Path) -> dict[str, str]:
    return {path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in sorted([*folder.rglob("*.v"), folder / "theorems.json"])}


def place_of(file: str, beginning: str) -> str:
    return next(f"{file}:{number}" for number, line in enumerate(sources.lines_of(file), 1)
                if line.startswith(beginning + " "))


def theorems() -> list[dict[str, Any]]:
    """With the places of each one's statement and proof."""
    return [theorem | {"stated_at": place_of(TRUSTED[0], f"Definition {theorem['statement'].split()[0]}"),
                       "proved_at": place_of(f"proofs/{theorem['file']}", f"Theorem {theorem['name']}")}
            for theorem in theorems_in(FOLDER)]


def record_of_check(results: Results) -> Any:
    """None unless it is of the proofs as they are now."""
    if not (results.folder / "proofs.json").is_file():
        return None
    record = results.json("proofs.json")
    return record if record["sha256"] == fingerprint(FOLDER) else None
