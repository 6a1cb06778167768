"""Renders the pages of the report from the result files."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from figures import catalogue
from figures.report import coq_links, documents, proofs, sources, text
from figures.results import InputError, Results, write_atomically

HERE = Path(__file__).parent
KATEX = Path(os.environ.get("KATEX_DIR", "/usr/share/javascript/katex"))


def environment() -> jinja2.Environment:
    pages = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE / "templates"), autoescape=True,
                               undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    pages.filters.update(tex=text.tex, prose=text.prose, powers=text.powers, number=text.number,
                         excerpt=sources.excerpt, source_page=sources.page_of, purpose=coq_links.purpose)
    pages.globals.update(interval=text.interval, law=text.law)
    pages.tests.update(at_hand=sources.is_at_hand)
    return pages


def assets() -> Iterator[tuple[str, bytes]]:
    if not (KATEX / "katex.min.js").is_file():
        raise InputError(f"KaTeX is not in {KATEX}; install Debian's libjs-katex and fonts-katex, or set KATEX_DIR")
    for path in sorted((HERE / "static").iterdir()):
        yield f"report/{path.name}", path.read_bytes()
    for path in [KATEX / "katex.min.js", KATEX / "katex.min.css", *sorted(KATEX.glob("fonts/*.woff2"))]:
        yield f"report/katex/{path.relative_to(KATEX)}", path.read_bytes()


def table_cells(results: Results, claims: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each cell of Table 1: its summary, its curves under `curves`, the claims that it rests on under `claims`, and
    our line in the same form under `ours`."""
    summaries = results.table("table1.csv").groups("cell")
    if not results.predates("table1_ours.csv"):
        summaries |= results.table("table1_ours.csv").groups("cell")
    curves = results.table("data/table1_curves.csv").groups("cell")

    def whole(cell: dict[str, Any]) -> dict[str, Any]:
        ids = [f"theorem-{number}" for number in re.findall(r"\d+", cell["theorems"])]
        return cell | summaries[cell["id"]].rows[0] | {"curves": curves[cell["id"]].groups("series"),
                                                       "claims": [claim for claim in claims if claim["id"] in ids],
                                                       "ours": whole(cell["ours"]) if "ours" in cell else None}
    return [whole(cell) for cell in results.json("table1.json")["cells"]]


def drawn_figures(results: Results) -> dict[str, catalogue.Entry]:
    figures = {name: catalogue.entry(name) for name in catalogue.names() if catalogue.has_data(name, results)}
    for name in figures:
        if not (results.folder / "figures" / f"{name}.svg").is_file():
            raise InputError(f"the figure {name} is missing; "
                             f"`brokerage-figures draw --results {results.folder}` draws it")
    return figures


def checks_by_place(claims: list[dict[str, Any]]) -> dict[str, list[tuple[dict[str, Any], dict[str, Any]]]]:
    """The claims and checks at each "file:line"."""
    places: dict[str, list[tuple[dict[str, Any], dict[str, Any]]]] = {}
    for claim in claims:
        for check in filter(sources.is_at_hand, claim["checks"]):
            places.setdefault(check["source"], []).append((claim, check))
    return places


def pages(results: Results) -> Iterator[tuple[str, bytes]]:
    """The front page comes last."""
    claims = results.json("claims.json")["claims"]
    cells, figures, places = table_cells(results, claims), drawn_figures(results), checks_by_place(claims)
    carried = documents.carried(claims)
    pictures = {name: document.paths("src") for name, document in carried.items()}
    linked = [file for document in carried.values() for file in document.paths("href") if sources.can_show(file)]
    cited = [*places, *(figure.source for figure in figures.values()), *proofs.files(), *linked]
    listed = sorted({source.split(":")[0] for source in cited})
    checks = {claim["id"]: [check["id"] for check in claim["checks"]] for claim in claims}
    measured = [document for name, document in carried.items()
                if name not in checks and document.file not in documents.BACKGROUND]

    templates = environment()
    templates.globals.update(claims=claims, cells=cells, figures=figures, table=results.json("table1.json"),
                             beyond=results.json("beyond.json"), manifest=results.json("manifest.json"),
                             theorems=proofs.theorems(), coq_check=proofs.record_of_check(results),
                             documents=carried, measured=measured,
                             pictured={name: list(map(documents.figure_name, pictures[name])) for name in carried})

    def page(path: str, template: str, **context: Any) -> tuple[str, bytes]:
        return path, templates.get_template(template).render(root="../" * path.count("/"), **context).encode()

    captioned = {name: Markup(templates.get_template("figure.html").render(root="../", name=name)) for name in figures}
    addresses = ({file: sources.page_of(file) for file in listed}
                 | {document.file: f"{name}.html" for name, document in carried.items()}
                 | {"docs/beyond.md": "beyond.html", "proofs": "coq.html"})
    bodies = {name: document.html(documents.Targets(addresses, checks.get(name, []), captioned))
              for name, document in carried.items()}

    for claim in claims:
        yield page(f"report/{claim['id']}.html", "claim.html", claim=claim, body=bodies.pop(claim["id"], None))
    for name, body in bodies.items():
        yield page(f"report/{name}.html", "document.html", document=carried[name], body=body)
    for file in sorted({file for files in pictures.values() for file in files}):
        yield f"report/{file}", (sources.ROOT / file).read_bytes()
    for cell in cells:
        yield page(f"report/{cell['id']}.html", "cell.html", cell=cell)
    for file in listed:
        is_coq = file in proofs.files()
        yield page(f"report/{sources.page_of(file)}", "source.html", file=file, places=places,
                   lines=coq_links.linked_lines(file) if is_coq else sources.lines_of(file),
                   importers=coq_links.importers(file) if is_coq else None)
    yield page("report/coq.html", "coq.html", files=proofs.files())
    yield page("report/beyond.html", "beyond.html")
    from_the_top = documents.Targets({file: f"report/{address}" for file, address in addresses.items()}, [], {})
    yield page("index.html", "index.html", open_problems=documents.OPEN_PROBLEMS.html(from_the_top))


def write_report(results: Results) -> None:
    """Writes index.html last, so that it marks a whole report. report/files.txt lists the rest, for the Makefile."""
    *files, index = [*assets(), *pages(results)]
    listing = "".join(f"{path}\n" for path, _ in files).encode()
    for path, content in [*files, ("report/files.txt", listing), index]:
        write_atomically(results.folder / path, content)
