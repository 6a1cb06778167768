"""Renders the pages of the report from the result files."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2

from figures import catalogue
from figures.report import proofs, sources, text
from figures.results import InputError, Results, write_atomically

HERE = Path(__file__).parent
KATEX = Path(os.environ.get("KATEX_DIR", "/usr/share/javascript/katex"))


def environment() -> jinja2.Environment:
    pages = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE / "templates"), autoescape=True,
                               undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    pages.filters.update(tex=text.tex, prose=text.prose, powers=text.powers, number=text.number,
                         excerpt=sources.excerpt, source_page=sources.page_of)
    pages.tests.update(at_hand=sources.is_at_hand)
    return pages


def assets() -> Iterator[tuple[str, bytes]]:
    if not (KATEX / "katex.min.js").is_file():
        raise InputError(f"KaTeX is not in {KATEX}; install Debian's libjs-katex and fonts-katex, or set KATEX_DIR")
    for path in sorted((HERE / "static").iterdir()):
        yield f"report/{path.name}", path.read_bytes()
    for path in [KATEX / "katex.min.js", KATEX / "katex.min.css", *sorted(KATEX.glob("fonts/*.woff2"))]:
        yield f"report/katex/{path.relative_to(KATEX)}", path.read_bytes()


def table_cells(results: Results) -> list[dict[str, Any]]:
    """Each cell of Table 1: its summary, with its curve under `points`, and our line in the same form under `ours`."""
    summaries = results.table("table1.csv").groups("cell")
    if not results.predates("table1_ours.csv"):
        summaries |= results.table("table1_ours.csv").groups("cell")
    curves = results.table("data/table1_curves.csv").groups("cell")

    def whole(cell: dict[str, Any]) -> dict[str, Any]:
        ours = whole(cell["ours"]) if "ours" in cell else None
        return cell | summaries[cell["id"]].rows[0] | {"points": curves[cell["id"]].rows, "ours": ours}
    return [whole(cell) for cell in results.json("table1.json")["cells"]]


def pages(results: Results) -> Iterator[tuple[str, bytes]]:
    """The front page comes last."""
    claims = results.json("claims.json")["claims"]
    cells = table_cells(results)
    figures = {name: catalogue.entry(name) for name in catalogue.names() if catalogue.has_data(name, results)}
    for name in figures:
        if not (results.folder / "figures" / f"{name}.svg").is_file():
            raise InputError(f"the figure {name} is missing; "
                             f"`brokerage-figures draw --results {results.folder}` draws it")
    theorems = proofs.theorems()
    templates = environment()
    templates.globals.update(claims=claims, cells=cells, figures=figures, table=results.json("table1.json"),
                             beyond=results.json("beyond.json"), manifest=results.json("manifest.json"),
                             theorems=theorems, coq_check=proofs.record_of_check(results))

    def page(path: str, template: str, **context: Any) -> tuple[str, bytes]:
        return path, templates.get_template(template).render(root="../" * path.count("/"), **context).encode()

    for claim in claims:
        yield page(f"report/{claim['id']}.html", "claim.html", claim=claim)
    for cell in cells:
        yield page(f"report/{cell['id']}.html", "cell.html", cell=cell)
    cited = [check["source"] for claim in claims for check in claim["checks"] if sources.is_at_hand(check)]
    cited += [figure.source for figure in figures.values()]
    cited += proofs.TRUSTED + [theorem["proved_at"] for theorem in theorems]
    for file in sorted({source.split(":")[0] for source in cited}):
        yield page(f"report/{sources.page_of(file)}", "source.html", file=file, lines=sources.lines_of(file))
    yield page("report/beyond.html", "beyond.html")
    yield page("index.html", "index.html")


def write_report(results: Results) -> None:
    """Writes index.html last, so that it marks a whole report. report/files.txt lists the rest, for the Makefile."""
    *files, index = [*assets(), *pages(results)]
    listing = "".join(f"{path}\n" for path, _ in files).encode()
    for path, content in [*files, ("report/files.txt", listing), index]:
        write_atomically(results.folder / path, content)
