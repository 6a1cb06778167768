"""The program built with clang and libc++, against the default build."""

import json
import subprocess

import pytest


@pytest.fixture
def clang(root):
    return lambda *words: json.loads(subprocess.check_output([root / "build/clang/brokerage", *words, "--json"]))


def verdicts(verified):
    return {(claim["id"], check["id"]): check["verdict"] for claim in verified["claims"] for check in claim["checks"]}


def test_it_uses_libcxx(root):
    assert b"libc++.so" in (root / "build/clang/brokerage").read_bytes()


def test_the_same_verdicts(clang, root):
    assert verdicts(clang("verify")) == verdicts(json.loads((root / "results/claims.json").read_text()))


def test_the_same_files(clang, brokerage, root, tmp_path):
    replay = ["replay", root / "examples/synthetic-bids.csv", "--column", "max_bid", "--broker", "fem"]
    assert clang(*replay) == brokerage.json(replay)
    sweep = ["sweep", root / "examples/sweep.toml", "--out"]
    files = clang(*sweep, tmp_path / "clang")["files"]
    assert files and files == brokerage.json([*sweep, tmp_path / "default"])["files"]
    for name in files:
        assert (tmp_path / "clang" / name).read_text() == (tmp_path / "default" / name).read_text()
