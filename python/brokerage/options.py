"""The options of a run, as keywords. The engine has their table."""

import inspect
from collections.abc import Callable, Collection
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar

from . import _core

Front = Literal["simulation", "replay", "live"]
Options = dict[str, list[str]]  # By their flags, without the dashes, and as they would be typed.
Function = TypeVar("Function", bound=Callable[..., Any])


class Option(NamedTuple):
    flag: str
    is_switch: bool
    typed_default: list[str]
    help: str

    @property
    def default(self) -> int | None:
        return False if self.is_switch else int(*self.typed_default) if self.typed_default else None


@cache
def options_of(front: Front) -> dict[str, Option]:
    """By their keywords."""
    return {row[0].replace("-", "_"): Option(*row) for row in _core.run_options(front)}


def typed_options(front: Front, **given: Any) -> Options:
    known, typed = options_of(front), {}
    for keyword, value in given.items():
        if (option := known.get(keyword)) is None:
            raise TypeError(f"unexpected keyword argument {keyword!r}; the options of a run are {', '.join(known)}")
        if value is not None or option.default is not None:
            typed[option.flag] = [str(bool(value)).lower() if option.is_switch else str(value)]
    return typed


def taking_options(front: Front, but: Collection[str] = ()) -> Callable[[Function], Function]:
    """Shows the keywords that a function takes through **options in its signature, and all options in its help."""
    def described(function: Any) -> Any:
        signature = inspect.signature(function)
        options = {keyword: option for keyword, option in options_of(front).items() if keyword not in but}
        *named, _ = signature.parameters.values()
        others = [inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=option.default)
                  for keyword, option in options.items() if keyword not in signature.parameters]
        function.__signature__ = signature.replace(parameters=[*named, *others])
        lines = [f"{keyword}: {option.help}." for keyword, option in options.items()]
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", *lines])
        return function
    return described
