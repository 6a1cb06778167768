"""Links the Coq files to each other: by their imports, and by the lemmas that they take from those."""

import functools
import re

from markupsafe import Markup

from figures.report import proofs, sources

REQUIRE = re.compile(r"^\s*(?:From\s+(\S+)\s+)?Require\s+(?:Import\s|Export\s)?(.*?)\.(?=\s|$)", re.M | re.S)
NAME = re.compile(r"[A-Za-z_][\w']*(?:\.[A-Za-z_][\w']*)*")


def code_of(file: str) -> str:
    """With blanks in place of the comments."""
    return re.sub(r"\(\*.*?\*\)", lambda comment: re.sub(r".", " ", comment[0]), "\n".join(sources.lines_of(file)),
                  flags=re.S)


def file_of(module: str) -> str | None:
    """None for a module of Coq's own."""
    ending = "/" + module.removeprefix("Brokerage.").replace(".", "/") + ".v"
    return next((file for file in proofs.files() if file.endswith(ending)), None)


@functools.cache
def imports(file: str) -> dict[str, str]:
    """The project's file for each module that `file` names."""
    modules = [module for prefix, names in REQUIRE.findall(code_of(file)) for module in names.split()
               if (prefix or module).startswith("Brokerage")]
    return {module: found for module in modules if (found := file_of(module))}


def importers(file: str) -> list[str]:
    return [other for other in proofs.files() if file in imports(other).values()]


@functools.cache
def lemmas(file: str) -> dict[str, int]:
    """The line of each."""
    return {found[1]: number for number, line in enumerate(code_of(file).split("\n"), 1)
            if (found := re.match(r"\s*(?:Lemma|Theorem|Corollary)\s+([\w']+)", line))}


def linked_lines(file: str) -> list[Markup]:
    code, whole = code_of(file), "\n".join(sources.lines_of(file))
    modules = {module: sources.page_of(other) for module, other in imports(file).items()}
    borrowed = {spelling: f"{sources.page_of(other)}#L{line}" for module, other in imports(file).items()
                for name, line in lemmas(other).items() for spelling in [name, f"{module}.{name}"]
                if spelling not in lemmas(file)}
    requires = [range(*found.span(2)) for found in REQUIRE.finditer(code)]
    parts, done = [], 0
    for name in NAME.finditer(code):
        known = modules if any(name.start() in span for span in requires) else borrowed
        if name[0] in known:
            parts += [whole[done:name.start()], Markup('<a href="{}">{}</a>').format(known[name[0]], name[0])]
            done = name.end()
    return [Markup(line) for line in Markup().join([*parts, whole[done:]]).split("\n")]


def purpose(file: str) -> str:
    """The first sentence of the comment that opens the file."""
    comment = re.match(r"\(\*+\s*(.*?)(?:(?<=\.)\s|\*\))", "\n".join(sources.lines_of(file)), re.S)
    return comment[1] if comment else ""
