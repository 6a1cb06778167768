"""Reads the report in headless Chromium, at the width of a phone and with every panel open."""

import json
import os
import re
import subprocess
from html import unescape
from pathlib import Path

import pytest

FLAGS = ("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync "
         "--disable-component-update --enable-logging=stderr --allow-file-access-from-files "
         "--virtual-time-budget=60000")


@pytest.fixture
def read(site, tmp_path):
    def call(function, argument):
        """What a function of reader.js returns, and the lines of the console."""
        reader = site / "reader.html"
        reader.write_text(f"""<!DOCTYPE html><meta charset="utf-8"><iframe width="390" height="500"></iframe><script>
            {Path(__file__).with_name("reader.js").read_text()}
            onload = async () => document.body.dataset.found = JSON.stringify(await {function}({json.dumps(argument)}));
            </script>""")
        done = subprocess.run([os.environ.get("CHROMIUM", "chromium"), *FLAGS.split(), f"--user-data-dir={tmp_path}",
                               *(["--no-sandbox"] if os.geteuid() == 0 else []), "--dump-dom", reader.as_uri()],
                              capture_output=True, text=True, timeout=300)
        found = re.search(r'data-found="([^"]*)"', done.stdout)
        assert found, done.stderr
        return json.loads(unescape(found[1])), [line for line in done.stderr.splitlines() if ":CONSOLE" in line]
    return call


def test_every_page_is_typeset_and_fits(read, pages):
    assert read("problemsOf", pages) == ({}, [])


def test_the_reader_sees_a_broken_page(read, site):
    faults = r'<span class="tex">\nosuchmacro</span><img src="gone.png"><details><p style="width: 400px">x</details>'
    faults += '<div class="scroll"><p style="width: 400px">x</div>'
    (site / "broken.html").write_text((site / "index.html").read_text().replace("</main>", faults + "</main>"))
    problems, console = read("problemsOf", ["broken.html"])
    assert set(problems["broken.html"]) == {"untypeset", "images", "hidden_columns", "too_wide"} and console


def test_the_source_of_a_check_leads_back_to_it(read):
    found, _ = read("thereAndBack", "report/theorem-3.html")
    assert found["offered"] == [f"theorem-3.html#{found['last']}"]
    assert found["focused"] == found["last"] and found["in_view"]


def test_a_reload_jumps_to_no_check(read):
    assert read("reloads", "report/theorem-3.html") == (["BODY", "BODY"], [])


def test_a_table_that_does_not_fit_names_the_column_of_each_cell(read):
    (phone, desk), _ = read("firstRow", "index.html")
    assert "What is still open" in phone and "What is still open" not in desk
