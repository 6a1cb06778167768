"""The source files that the report shows. They lie beside this package, in a checkout and in an installation."""

import functools
import re
import textwrap
from itertools import takewhile
from pathlib import Path
from typing import Any

from figures.results import InputError

ROOT = Path(__file__).resolve().parents[2]
INSTALLED = re.compile(r"(proofs|theory/checks|lowerbounds/checks|figures)/.*\.(v|json|[ch]pp|py)")


@functools.cache
def lines_of(file: str) -> list[str]:
    path = (ROOT / file).resolve()
    if ROOT not in path.parents or not path.is_file():
        raise InputError(f"the results name the source file {file}, which is not under {ROOT}")
    return path.read_text(encoding="utf-8").splitlines()


def section_of(file: str, title: str) -> list[str]:
    """The lines of a Markdown page from the heading "## title" to the next such heading."""
    lines = lines_of(file)
    if f"## {title}" not in lines:
        raise InputError(f'{file} has no section "{title}"')
    heading, *rest = lines[lines.index(f"## {title}"):]
    return [heading, *takewhile(lambda line: not line.startswith("## "), rest)]


def is_at_hand(check: dict[str, Any]) -> bool:
    """False for results from another version, whose checks stood elsewhere."""
    file, line = check["source"].split(":")
    try:
        return f'"{check["id"]}"' in "".join(lines_of(file)[int(line) - 1:][:6])
    except InputError:
        return False


def can_show(file: str) -> bool:
    """Whether an installation has it too, so that its report is the same."""
    return INSTALLED.fullmatch(file) is not None and (ROOT / file).is_file()


def page_of(file: str) -> str:
    return f"source-{file.replace('/', '-')}.html"


def excerpt(source: str) -> str:
    """The C++ statement around "file:line": from its `claim` to the semicolon that closes it."""
    file, line = source.split(":")
    lines = lines_of(file)
    first = min(int(line), len(lines)) - 1
    while first > 0 and not re.match(r"\s*claim\b", lines[first]):
        first -= 1
    depth = 0
    for last in range(first, len(lines)):
        code = re.sub(r'R"\(.*?\)"|"(?:\\.|[^"\\])*"|//.*', "", lines[last]).rstrip()
        depth += code.count("(") - code.count(")")
        if depth == 0 and code.endswith(";"):
            break
    return textwrap.dedent("\n".join(lines[first:last + 1]))
