"""The rules for the files of proofs/, which keep any of them from standing in for a library or for another file.

Under `-R proofs Brokerage`, a `Require` takes any file whose path ends in the name that it asks for, and prefers it to
the standard library's.
"""

import re
import sys
from pathlib import Path

ROOT = "Brokerage"
LOAD_PATH = ("-R", ".", ROOT)
# Each may import those before it.
TRUSTED = [Path("Statements.v"), Path("Brokers.v"), Path("Paper.v")]
CLAIMS, SEAL = Path("Claims.v"), Path("Seal.v")
# Rocq 9 splits the library Coq in two.
STANDARD_ROOTS = ("Coq", "Corelib", "Stdlib")
RESERVED = {name.lower() for name in (ROOT, CLAIMS.stem, SEAL.stem, *STANDARD_ROOTS)}


def module_of(file: Path) -> str:
    return ".".join([ROOT, *file.with_suffix("").parts])


def files_in(source: Path) -> list[Path]:
    """The .v files, but for hidden ones. Case does not tell names apart, as on some file systems."""
    taken: dict[str, Path] = {}
    for path in sorted(source.rglob("*"), key=lambda path: (len(path.parts), path)):
        file = path.relative_to(source)
        if any(part.startswith(".") for part in file.parts):
            continue
        if path.is_symlink():
            sys.exit(f"{path} is a symbolic link, and every proof must lie in {source}/ itself.")
        if file.suffix != ".v":
            continue
        for name in file.with_suffix("").parts:
            if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
                sys.exit(f"{path}: '{name}' is not a name of letters, digits and underscores.")
            if name.lower() in RESERVED:
                sys.exit(f"{path}: the name {name} is reserved.")
        if taken.setdefault(file.stem.lower(), file) != file:
            sys.exit(f"{path} has the name of {source / taken[file.stem.lower()]}, and could stand in for it.")
    return list(taken.values())


def check_trusted(source: Path, files: list[Path]) -> None:
    """They are compiled where no other file is, so only a command that takes a path could reach one."""
    for file in TRUSTED:
        if file not in files:
            sys.exit(f"{source / file} is missing.")
        if found := re.search(r"\bLoad(Path)?\b", (source / file).read_text(encoding="utf-8")):
            sys.exit(f"{source / file} is trusted, and so may not use {found[0]}.")


def check_libraries(source: Path, files: list[Path], loaded: list[str]) -> None:
    """`loaded` has the full name of all that the trusted files load, when they are alone."""
    named = {file.stem.lower(): source / file for file in files}
    for library in sorted(set(loaded) - set(map(module_of, TRUSTED))):
        if library.partition(".")[0] not in STANDARD_ROOTS:
            sys.exit(f"The trusted files load {library}, which is not in Coq's standard library.")
        if path := named.get(library.rpartition(".")[2].lower()):
            sys.exit(f"{path} has the name of the library {library}, and could stand in for it.")
