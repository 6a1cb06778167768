"""Each folder here is what one release printed and stored. Never edit one to make a test pass."""

import shutil
from pathlib import Path

import pytest

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.jsonl"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, tmp_path):
    """A copy to work in."""
    return shutil.copytree(request.param, tmp_path / request.param.name)
