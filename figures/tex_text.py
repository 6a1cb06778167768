"""A user's name as LaTeX that compiles, with no package and whatever its letters."""

import re
import unicodedata

from .results import printable

MATH = {"ε": "varepsilon", "ϵ": "epsilon", "φ": "varphi", "ϕ": "phi", "ϑ": "vartheta", "ϖ": "varpi", "ϱ": "varrho",
        "ς": "varsigma", "λ": "lambda", "Λ": "Lambda", "ℓ": "ell", "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx",
        "√": "surd", "∞": "infty", "∈": "in", "∂": "partial", "∇": "nabla",
        **{letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδζηθικμνξπρστυχψω"},
        **{letter: unicodedata.name(letter).split()[-1].title() for letter in "ΓΔΘΞΠΣΥΦΨΩ"}}

ESCAPES = {**{sign: "\\" + sign for sign in "#$%&_{}"}, "\\": r"\textbackslash{}", "~": r"\textasciitilde{}",
           "^": r"\textasciicircum{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}",
           '"': r"\texttt{\char34}", "`": r"\textasciigrave{}", "'": r"\textquotesingle{}", "−": "$-$",
           "[": "{[}", "*": "{*}",  # At the start of a row, the \\ before would take these as its options.
           **{letter: f"$\\{command}$" for letter, command in MATH.items()},
           **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"))}

VARIANTS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript", "<font>": "", "<wide>": ""}

# pdfLaTeX knows these, but its default font encoding lacks them.
ONLY_IN_T1 = "ĄąĘęĮįŲųǪǫ˛ÐðÞþĐđŊŋ«»‹›„‚"

# XeLaTeX and LuaLaTeX take any letter. pdfLaTeX takes those that the document has declared, and stops at any other.
LETTER = r"\brokerageletter"
DEFINITION = (r"\providecommand" + LETTER + r"[2]{\ifdefined\Umathcode#1\else"
              r"\ifcsname u8:\detokenize{#1}\endcsname#1\else{[U+#2]}\fi\fi}%")


class TeX(str):
    """A name that tables and plots set as it is written, as in TeX(r"$\\eta = 0.1$"). All other text stays text."""

    def __new__(cls, source: str) -> "TeX":
        return super().__new__(cls, source)

    def __str__(self) -> str:
        return self


def escaped(letter: str) -> str:
    if letter in ESCAPES:
        return ESCAPES[letter]
    if letter in ONLY_IN_T1:
        return rf"{{\ifdefined\Umathcode\else\fontencoding{{T1}}\selectfont\fi {letter}}}"
    if letter <= "ÿ":
        return letter
    if (variant := unicodedata.decomposition(letter).partition(" ")[0]) in VARIANTS:
        return f"{VARIANTS[variant]}{{{text(unicodedata.normalize('NFKC', letter))}}}"
    return f"{LETTER}{{{letter}}}{{{ord(letter):04X}}}"


def text(name: str) -> str:
    if isinstance(name, TeX):
        return name
    return re.sub("-(?=-)", "-{}", "".join(map(escaped, printable(unicodedata.normalize("NFC", name)))))


def definitions_for(lines: list[str]) -> list[str]:
    """What must come before lines that hold text()."""
    return [DEFINITION] if any(LETTER in line for line in lines) else []
