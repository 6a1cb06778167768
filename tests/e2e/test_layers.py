import json
import shlex
import subprocess

import pytest


@pytest.mark.parametrize("header, compiles", [("theory/broker.hpp", True), ("sim/engine.hpp", False)])
def test_theory_sees_no_higher_layer(root, header, compiles):
    commands = json.loads((root / "build/compile_commands.json").read_text())
    words = shlex.split(next(entry["command"] for entry in commands if "brokerage_theory.dir" in entry["command"]))
    flags = [word for word in words if word.startswith(("-I", "-std"))]
    done = subprocess.run([words[0], *flags, "-E", "-x", "c++", "-"], input=f"#include <brokerage/{header}>\n",
                          capture_output=True, text=True)
    assert (done.returncode == 0) == compiles


def test_no_source_goes_through_a_forwarding_header(root):
    old = [line.split()[0] for line in (root / "cmake/moved-headers.txt").read_text().splitlines()[1:]]
    sources = [path for top in ["theory", "lowerbounds", "sim", "cli"] for path in (root / top).rglob("*.?pp")]
    assert [(path, name) for path in sources for name in old if f"<brokerage/{name}>" in path.read_text()] == []
