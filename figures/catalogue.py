"""Finds the figures in plots/, describes them, and draws them by name."""

import importlib
import inspect
import os
import pkgutil
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import repeat
from types import ModuleType

from figures import plots, style
from figures.results import InputError, Results


@dataclass(frozen=True)
class Entry:
    name: str
    caption: str
    data: list[str]  # The CSV files that it reads, relative to the results folder.
    source: str  # "file:line" of the function that draws it.


def names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(plots.__path__))


def module_of(name: str) -> ModuleType:
    if name not in names():
        raise InputError(f"unknown figure {name!r}; the figures are {', '.join(names())}")
    return importlib.import_module(f"{plots.__name__}.{name}")


def entry(name: str) -> Entry:
    module = module_of(name)
    data = dict.fromkeys(re.findall(r'"([\w/]+\.csv)"', inspect.getsource(module)))
    line = inspect.getsourcelines(module.draw)[1]
    return Entry(name, " ".join(module.draw.__doc__.split()), list(data), f"figures/plots/{name}.py:{line}")


def has_data(name: str, results: Results) -> bool:
    return not any(results.predates(file) for file in entry(name).data)


def draw(name: str, results: Results) -> None:
    if has_data(name, results):
        style.save(module_of(name).draw(results), results.folder / "figures" / name)
    else:
        version = results.json("manifest.json")["version"]
        print(f"brokerage-figures: notice: skipped the figure {name}: version {version} wrote no data for it",
              file=sys.stderr)


def draw_all(wanted: list[str], results: Results) -> None:
    """Draws on all cores. The plot that reads the most files starts first."""
    ordered = sorted(set(wanted), key=lambda name: (-len(entry(name).data), name))
    with ProcessPoolExecutor(min(len(ordered), os.cpu_count() or 1)) as pool:
        list(pool.map(draw, ordered, repeat(results)))
