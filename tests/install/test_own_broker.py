"""Builds examples/own_broker both ways, as a user would."""

import json
import os
import re
import shlex
import shutil

import pytest


@pytest.fixture
def repository(run, root, tmp_path):
    """The working tree as a git URL; the tree itself may come from an archive."""
    built = shutil.ignore_patterns(".*", "build", "_skbuild", "results")
    copy = shutil.copytree(root, tmp_path / "upstream", ignore=built)
    for words in ["init -b main", "add .", "-c user.name=test -c user.email=test@example.invalid commit -m test"]:
        run("git", *words.split(), cwd=copy)
    return copy.as_uri()


@pytest.mark.parametrize("way", ["find_package", "FetchContent"])
def test_the_example(way, request, run, root, brokerage, tmp_path):
    source = shutil.copytree(root / "examples/own_broker", tmp_path / "own broker")
    build = tmp_path / "build"
    where = (f"-DCMAKE_PREFIX_PATH={request.getfixturevalue('prefix')}" if way == "find_package"
             else f"-DBROKERAGE_GIT_URL={request.getfixturevalue('repository')}")
    run("cmake", "-S", source, "-B", build, "-G", "Ninja", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", where)
    commands = json.loads((build / "compile_commands.json").read_text())
    assert not [entry for entry in commands if "brokerage_tests" in entry["command"]]
    own = next(entry["command"] for entry in commands if entry["file"] == str(source / "main.cpp"))
    assert not [flag for flag in shlex.split(own) if flag.startswith(("-O", "-W", "-f", "-m", "-DNDEBUG"))]
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (build / "CMakeCache.txt").read_text()

    run("cmake", "-B", build, "-S", source, "-DCMAKE_BUILD_TYPE=None")  # Unoptimised, it compiles in half the time.
    run("cmake", "--build", build, "-j", str(os.cpu_count()))

    output = run(build / "own_broker")
    mbs = brokerage.json("simulate --broker mbs --market beta:2,1 --horizon 1e4")["regret"]
    assert f"mbs on beta:2,1: regret {mbs:.6g}," in output
    assert re.search(r"nudge on needle:50,\d+: regret 25 in 50 rounds", output)
