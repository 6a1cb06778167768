"""The engine's messages name the program's flags. In Python they name the keywords."""

import re
from typing import get_args

from .options import Front, options_of

# Text in quotes is the user's, and stays. A value is a number, a PLACEHOLDER, a quoted text, or a choice.
FLAG = re.compile(r"""(?<!\w)'[^']*'
                      | (?<![\w-])--(?P<name>[a-z][a-z-]*)
                        (?:\ (?P<value>(?=[-A-Z0-9'])|(?:comma|point|none)\b))?""", re.VERBOSE)


def switches() -> set[str]:
    return {keyword for front in get_args(Front) for keyword, option in options_of(front).items() if option.is_switch}


def in_keywords(message: str) -> str:
    """As "give --tick STEP" becomes "give tick=STEP"."""
    def keyword(found: re.Match[str]) -> str:
        if found["name"] is None:
            return found[0]
        name = "features" if found["name"] == "feature" else found["name"].replace("-", "_")
        if name in switches():
            return f"{name}=True{found[0].removeprefix('--' + found['name'])}"
        return f"{name}={repr(found['value']) if found['value'] else ''}"

    return FLAG.sub(keyword, message)
