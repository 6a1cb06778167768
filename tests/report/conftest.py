import shutil

import pytest


@pytest.fixture(scope="session")
def site(root, tmp_path_factory):
    """A copy of the report that `make all` wrote."""
    folder = tmp_path_factory.mktemp("report") / "copied report"
    return shutil.copytree(root / "results", folder, ignore=shutil.ignore_patterns(".cells", "sweeps"))


@pytest.fixture(scope="session")
def pages(site):
    listed = (site / "report/files.txt").read_text().split()
    return ["index.html", *(name for name in listed if name.endswith(".html"))]
