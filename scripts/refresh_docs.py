"""Copies results into the README and docs/. With --check it changes nothing, and fails if their numbers are stale.

The text between <!-- begin FILE --> and <!-- end --> is results/FILE. With <!-- begin FILE TEXT --> it is only the
lines of that file that contain TEXT. In the README, <!-- begin docs/PAGE TITLE --> stands for that section of the page.
An image docs/figures/NAME.png is the figure NAME; docs/figures/numbers.txt keeps a digest of the data that it was drawn
from.
"""

import hashlib
import posixpath
import re
import shutil
import sys
from pathlib import Path

from figures import catalogue
from figures.report import sources

RESULTS = Path("results")
IMAGES = Path("docs/figures")


def lines_with(text: str, file: str) -> str:
    lines = (RESULTS / file).read_text(encoding="utf-8").splitlines(keepends=True)
    return "".join(line for line in lines if text in line) or sys.exit(f"no line of {RESULTS / file} has '{text}'")


def section_for_the_readme(title: str, file: str) -> str:
    """Without its heading, and with links that start from the project's root."""
    text = "\n".join(sources.section_of(file, title)[1:]).strip() + "\n"
    return re.sub(r"(?<=\]\()(?!\w+:)[^)]+", lambda link: posixpath.normpath(f"{file}/../{link[0]}"), text)


def with_results(page: str) -> str:
    def text_of(file: str, part: str) -> str:
        return section_for_the_readme(part, file) if file.startswith("docs/") else lines_with(part, file)
    return re.sub(r"(<!-- begin (\S+) (.*?) ?-->\n).*?(<!-- end -->)",
                  lambda match: match[1] + text_of(match[2], match[3]) + match[4], page, flags=re.S)


def digest(figure: str) -> str:
    """Of the data to five digits, since the last ones can differ between maths libraries."""
    data = "".join((RESULTS / file).read_text(encoding="utf-8") for file in catalogue.entry(figure).data)
    rounded = re.sub(r"\d+\.\d+(e-?\d+)?", lambda match: f"{round(float(match[0]), 9):.5g}", data)
    return hashlib.sha256(rounded.encode()).hexdigest()[:16]


def main(check: bool) -> int:
    pages = [Path("README.md"), *Path("docs").rglob("*.md")]
    wanted = {page: with_results(page.read_text(encoding="utf-8")) for page in pages}
    figures = sorted(set(re.findall(r"\]\((?:docs/|\.\./)?figures/(\w+)\.png\)", "".join(wanted.values()))))
    wanted[IMAGES / "numbers.txt"] = "".join(f"{figure} {digest(figure)}\n" for figure in figures)
    stale = [path for path, text in wanted.items() if not path.exists() or path.read_text(encoding="utf-8") != text]
    if check:
        for path in stale:
            print(f"{path} is stale; run `make docs`", file=sys.stderr)
        return 1 if stale else 0
    IMAGES.mkdir(exist_ok=True)
    for path in stale:
        path.write_text(wanted[path], encoding="utf-8")
    for figure in figures:
        shutil.copyfile(RESULTS / "figures" / f"{figure}.png", IMAGES / f"{figure}.png")
    return 0


if __name__ == "__main__":
    sys.exit(main(check="--check" in sys.argv))
