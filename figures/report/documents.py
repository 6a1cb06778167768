"""The pages of the manual that the report carries, rendered from their Markdown.

A step of a proof is a section "Step N: title". It names its checks in a paragraph of the form "Checks: `a`, `b`."
"""

import posixpath
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup, escape
from mdit_py_plugins.anchors.index import anchors_plugin, slugify
from mdit_py_plugins.dollarmath.index import dollarmath_plugin

from figures.report import sources, text
from figures.results import InputError

RESULTS = "docs/results"
BACKGROUND = ["docs/glossary.md", "docs/errata.md", "docs/proofs.md"]
SECTION = "section-"  # Keeps the anchor of a heading apart from that of a check.


def parser() -> MarkdownIt:
    markdown = MarkdownIt("commonmark").enable("table")
    markdown.use(dollarmath_plugin, allow_labels=False, allow_space=False, double_inline=True)
    markdown.use(anchors_plugin, min_level=2, max_level=4, slug_func=lambda title: SECTION + slugify(title))

    def rule(name: str, html: Callable[[str], str]) -> None:
        markdown.add_render_rule(name, lambda _, tokens, index, *__: str(html(tokens[index].content)))
    rule("text", text.powers)
    rule("math_inline", text.tex)
    for name in ["math_block", "math_inline_double"]:
        rule(name, lambda formula: Markup('<span class="formula">{}</span>').format(text.tex(formula)))
    rule("table_open", lambda _: '<div class="scroll"><table>')
    rule("table_close", lambda _: "</table></div>")
    return markdown


MARKDOWN = parser()


@dataclass(frozen=True)
class Section:
    anchor: str
    title: Markup
    is_step: bool
    checks: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Targets:
    """What a document can point to."""

    pages: dict[str, str]  # The report's page for each file of the project that has one.
    checks: Collection[str]  # Those on the document's own page.
    figures: dict[str, Markup]  # With their captions.


@dataclass(frozen=True)
class Document:
    file: str

    @property
    def name(self) -> str:
        return posixpath.basename(self.file).removesuffix(".md")

    def tokens(self) -> list[Token]:
        tokens = MARKDOWN.parse("\n".join(sources.lines_of(self.file)))
        if not tokens or tokens[0].tag != "h1":
            raise InputError(f"{self.file} must start with a title, as in `# Title`")
        return list(tokens)

    def title(self) -> Markup:
        return Markup(MARKDOWN.renderInline(self.tokens()[1].content))

    def sections(self) -> list[Section]:
        """The main sections and the steps, in order."""
        sections: list[Section] = []
        tokens = self.tokens()
        for token, inside in zip(tokens, tokens[1:]):
            is_step = re.match(r"Step \d+:", inside.content) is not None
            if token.type == "heading_open" and (token.tag == "h2" or is_step):
                title = Markup(MARKDOWN.renderInline(inside.content))
                sections.append(Section(str(token.attrs["id"]), title, is_step))
            elif sections:
                sections[-1].checks.extend(code.content for code in cited_checks(token))
        return sections

    def path_of(self, address: str) -> str | None:
        """From the project's root. None for an address on the web."""
        url = urlsplit(address)
        if url.scheme or url.netloc:
            return None
        return posixpath.normpath(posixpath.join(self.file, "..", unquote(url.path))) if url.path else self.file

    def paths(self, kind: str) -> list[str]:
        """The files of the project that it links to ("href") or shows ("src")."""
        paths = [self.path_of(str(child.attrs[kind]))
                 for token in self.tokens() for child in token.children or [] if kind in child.attrs]
        return [path for path in paths if path]

    def html(self, targets: Targets) -> Markup:
        """All but the title."""
        tokens = self.tokens()[3:]
        for index, token in enumerate(tokens):
            for code in cited_checks(token):
                tokens[index - 1].attrSet("class", "cited")
                if code.content in targets.checks:
                    make_html(code, Markup('<a href="#{0}"><code>{0}</code></a>').format(code.content))
            children = token.children or []
            if [child.type for child in children] == ["image"] and tokens[index - 1].type == "paragraph_open":
                figure = targets.figures.get(figure_name(str(children[0].attrs["src"])))
                if figure:
                    tokens[index - 1].hidden = tokens[index + 1].hidden = True
                    make_html(children[0], figure)
            self.redirect(iter(children), targets)
        return Markup(MARKDOWN.renderer.render(tokens, MARKDOWN.options, {}))

    def redirect(self, children: Iterator[Token], targets: Targets) -> None:
        """A link to a file that the report lacks becomes text that names the file."""
        for child in children:
            if child.type == "image" and (path := self.path_of(str(child.attrs["src"]))):
                child.attrSet("src", quote(path))
            elif child.type == "link_open" and (path := self.path_of(str(child.attrs["href"]))):
                if path in targets.pages:
                    child.attrSet("href", address_in(targets.pages[path], path, str(child.attrs["href"])))
                    continue
                label = list(until_link_closes(children))
                named = any(posixpath.basename(path) in part.content for part in label)
                make_html(child, "")
                make_html(label[-1], "" if named else Markup(" (<code>{}</code> in the project)").format(path))
                self.redirect(iter(label), targets)


@dataclass(frozen=True)
class Excerpt(Document):
    """One section of a page, as a document of its own."""

    heading: str

    def tokens(self) -> list[Token]:
        return list(MARKDOWN.parse("\n".join(sources.section_of(self.file, self.heading))))


OPEN_PROBLEMS = Excerpt("docs/beyond.md", "The paper's open problems")


def make_html(token: Token, html: str) -> None:
    token.type, token.content = "html_inline", str(escape(html))


def until_link_closes(children: Iterator[Token]) -> Iterator[Token]:
    for child in children:
        yield child
        if child.type == "link_close":
            return


def address_in(page: str, path: str, address: str) -> str:
    """Keeps the place within a file, if the page has it."""
    place = urlsplit(address).fragment
    if place and (path in BACKGROUND or path.startswith(RESULTS)):
        return f"{page}#{SECTION}{place}"
    line = re.match(r"L\d+", place)
    return f"{page}#{line[0]}" if line else page


def cited_checks(token: Token) -> list[Token]:
    is_citation = token.type == "inline" and token.content.startswith("Checks:")
    return [child for child in token.children or [] if is_citation and child.type == "code_inline"]


def figure_name(picture: str) -> str:
    return posixpath.splitext(posixpath.basename(picture))[0]


def carried(claims: list[dict[str, Any]]) -> dict[str, Document]:
    """By name. The page of a claim that these results lack is left out, since they have none of its checks."""
    files = [path.relative_to(sources.ROOT).as_posix() for path in sorted((sources.ROOT / RESULTS).glob("*.md"))]
    files += [file for file in BACKGROUND if (sources.ROOT / file).is_file()]
    ids = {claim["id"] for claim in claims}
    return {document.name: document for document in map(Document, files)
            if document.name in ids or not any(section.checks for section in document.sections())}
