"""Draws faults blindly: each constant, operator and comparison of the files is as likely as any other."""

import random
import re
from collections.abc import Iterator
from pathlib import Path

from scripts.mutants.fault import Fault

# clang-format puts blanks around a binary operator, and none around a template's brackets or a pointer's star.
SWAPS = {"+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=", "&&": "||", "||": "&&",
         "<": ">", ">": "<", "<=": ">", ">=": "<", "==": "!=", "!=": "==", "<<": ">>", "<<=": ">>=", ">>=": "<<="}
OPERATOR = rf"(?<= )(?:{'|'.join(map(re.escape, SWAPS))})(?=\s)"
NUMBER = r"(?<![\w.'])(?<![ep]-)\d[\d']*(?:\.\d+)?(?![\w.'])"

# Comments, text and directives. A tolerance such as 1e-10 is no NUMBER.
NOT_DRAWN = r'//.*|"(?:\\.|[^"\\\n])*"|^#.*'


def changed(token: str) -> str:
    if token in SWAPS:
        return SWAPS[token]
    return str(2 * float(token) or 1.0) if "." in token else str(int(token.replace("'", "")) + 1)


def faults_in(file: str, text: str) -> Iterator[Fault]:
    code = re.sub(NOT_DRAWN, lambda match: " " * len(match[0]), text, flags=re.M)
    for match in re.finditer(f"{OPERATOR}|{NUMBER}", code):
        before, after = text[:match.start()], text[match.end():]
        left, right = before.rpartition("\n")[2], after.partition("\n")[0]
        line = before.count("\n") + 1
        name = f"{file}:{line}: {left.lstrip()[-40:]}[{match[0]} -> {changed(match[0])}]{right[:25]}"
        yield Fault(name, file, before + changed(match[0]) + after)


def drawn_faults(folder: Path, scope: dict[str, list[str]], seed: int) -> list[Fault]:
    """All of them, shuffled."""
    wanted, spared = ({path for pattern in scope[key] for path in folder.glob(pattern)} for key in ["files", "except"])
    files = sorted(wanted - spared)
    faults = [fault for path in files for fault in faults_in(str(path.relative_to(folder)), path.read_text())]
    random.Random(seed).shuffle(faults)
    return faults
