"""Programs written against a release build against the installed library."""

import os
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest
from declarations import Headers, recorded

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def headers(prefix):
    return Headers(prefix / "include")


def test_every_declaration_stays(headers, release):
    assert [f"{header}: {fact}" for header, facts in recorded(release / "declarations.txt").items()
            for fact in facts - headers.seen_through(header)] == []


def test_every_declared_function_is_in_the_library(run, headers, prefix):
    defined = set(run("nm", "--defined-only", *prefix.rglob("*.a")).split())
    assert len(headers.symbols) > 300
    assert [name for symbol, name in headers.symbols.items() if symbol not in defined] == []


def test_no_released_function_gains_an_overload(headers):
    """A program that takes its address would no longer compile."""
    def overloads(facts):
        every = set().union(*facts.values())
        return Counter(fact.split()[1] for fact in every if re.match("function (?!operator)", fact))
    latest = max(HERE.glob("*/declarations.txt"), key=lambda path: [*map(int, path.parent.name.split("."))])
    before, now = overloads(recorded(latest)), overloads(headers.facts)
    assert [name for name in before if now[name] > before[name]] == []


def test_a_changed_declaration_is_seen(prefix, tmp_path):
    changes = {"sim/engine.hpp": [("Count available_threads();", ""), (" = default_runs", ""),
                                  ("  Market market;\n  Count horizon;", "  Count horizon;\n  Market market;")],
               "theory/broker.hpp": [("virtual Price post() = 0;", "virtual Price post() = 0; virtual void a() = 0;")],
               "theory/claims/result.hpp": [("holds, undecided", "undecided, holds")]}
    include = shutil.copytree(prefix / "include", tmp_path / "include")
    shutil.rmtree(include / "brokerage/sim/brokers")  # They would no longer compile.
    for path in include.rglob("*.hpp"):
        text = re.sub("#include <brokerage/sim/brokers/.*", "", path.read_text())
        for old, new in changes.get(str(path.relative_to(include / "brokerage")), []):
            text = text.replace(old, new)
        path.write_text(text)
    released = recorded(HERE / "1.1.0/declarations.txt")
    changed = Headers(include)
    found = str([released[f"brokerage/{name}"] - changed.facts[f"brokerage/{name}"] for name in changes])
    assert all(name in found for name in ["available_threads", "Experiment::runs", "of Experiment: horizon",
                                          "Broker, pure", "Verdict::holds"])


def test_every_header_and_the_example(run, prefix, brokerage, release):
    source = release / "own_broker"
    includes = "".join(f"#include <{header}>\n" for header in recorded(release / "declarations.txt"))
    (source / "headers.cpp").write_text(includes + "int main() { return brokerage::list_brokers().empty(); }\n")
    with open(source / "CMakeLists.txt", "a") as file:
        file.write("add_executable(headers headers.cpp)\ntarget_link_libraries(headers PRIVATE brokerage::brokerage)\n")
    run("cmake", "-S", source, "-B", source / "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", source / "build", "-j", str(os.cpu_count()))
    run(source / "build/headers")
    mbs = brokerage.json("simulate --broker mbs --market beta:2,1 --horizon 1e4")["regret"]
    assert f"mbs on beta:2,1: regret {mbs:.6g}," in run(source / "build/own_broker")
