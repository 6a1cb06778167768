"""Opens a copy of the report that `make all` wrote in headless Chromium, at the width of a phone."""

import json
import os
import re
import shutil
import subprocess
from html import unescape
from urllib.parse import urlsplit

import pytest

# Appended to each page of the copy. Chromium's window cannot be as narrow as a phone, so the body is.
PROBE = """<style>body { max-width: 360px !important; margin: 0 !important }</style><script>
addEventListener("error", event => console.error("failed: " + (event.target.src || event.target.href)), true);
addEventListener("load", () => document.fonts.ready.then(() => {
  const all = selector => [...document.querySelectorAll(selector)];
  document.body.dataset.probe = JSON.stringify({
    untypeset: all(".tex").filter(element => !element.querySelector(".katex")).map(element => element.textContent),
    images: all("img").filter(image => !image.naturalWidth).map(image => image.src),
    fonts: [...document.fonts].filter(font => font.status === "error").map(font => font.family),
    too_wide: document.body.scrollWidth > 360 ? [document.body.scrollWidth] : [],
  });
}));
</script></head>"""


@pytest.fixture(scope="module")
def site(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report") / "copied report"
    shutil.copytree(root / "results", folder, ignore=shutil.ignore_patterns(".cells", "sweeps"))
    return folder


def pages_of(site):
    listed = (site / "report/files.txt").read_text().split()
    return [site / "index.html", *(site / name for name in listed if name.endswith(".html"))]


def problems_in_browser(page, profile):
    probed = page.with_suffix(".probed.html")
    probed.write_text(page.read_text().replace("</head>", PROBE))
    flags = ("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync "
             "--disable-component-update --enable-logging=stderr --window-size=500,900 --virtual-time-budget=5000")
    done = subprocess.run([os.environ.get("CHROMIUM", "chromium"), *flags.split(), f"--user-data-dir={profile}",
                           *(["--no-sandbox"] if os.geteuid() == 0 else []), "--dump-dom", probed.as_uri()],
                          capture_output=True, text=True, timeout=120)
    found = json.loads(unescape(re.search(r'data-probe="([^"]*)"', done.stdout)[1]))
    found["console"] = [line for line in done.stderr.splitlines() if ":CONSOLE" in line]
    return {kind: items for kind, items in found.items() if items}


def test_every_page_is_typeset_without_errors(site, tmp_path):
    problems = {page.name: problems_in_browser(page, tmp_path) for page in pages_of(site)}
    assert {name: found for name, found in problems.items() if found} == {}


def test_the_probe_sees_a_broken_page(site, tmp_path):
    broken = site / "broken.html"
    faults = r'<span class="tex">\nosuchmacro</span><img src="gone.png"><div style="width: 900px">x</div></main>'
    broken.write_text((site / "index.html").read_text().replace("</main>", faults))
    assert set(problems_in_browser(broken, tmp_path)) == {"untypeset", "images", "console", "too_wide"}


def test_every_link_is_local_and_leads_somewhere(site):
    for page in pages_of(site):
        text = page.read_text()
        for link in map(urlsplit, re.findall(r'<\w+ [^>]*?(?:href|src)="([^"]*)"', text)):
            if link.scheme == "data":
                continue
            target = (page.parent / link.path).resolve() if link.path else page
            assert not link.scheme and not link.netloc and site in target.parents and target.is_file(), (page, link)
            assert not link.fragment or f'id="{link.fragment}"' in target.read_text(), (page, link)
        assert "$" not in re.sub(r"<pre.*?</pre>", "", text, flags=re.S), page


def test_every_check_is_on_its_page_with_its_source(site):
    for claim in json.loads((site / "claims.json").read_text())["claims"]:
        page = unescape((site / f"report/{claim['id']}.html").read_text())
        for check in claim["checks"]:
            card = page.split(f'id="{check["id"]}"')[1].split("</details>")[0]
            assert re.search(rf'<pre>claim\s*\.{check["role"]}\(\s*"{check["id"]}".*;</pre>', card, re.S), check["id"]
