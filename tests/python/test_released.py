"""A script written for a release still works: tests/released/*/python-*.jsonl hold its names and its numbers.

A later version may add names, optional parameters, attributes and columns.
"""

import importlib
import json
import runpy

import pytest

import brokerage as bk

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")

# Wrong results that docs/releases.md lists. The first has shuffled rows, so its neighbours are independent.
# The second has a heap of zeros.
CORRECTED = {
    "bk.replay(values=bids[['days', 'max_bid']], broker={'h': 'grid-hedge'}, range=(0, 9999), shuffle_rows=2, seed=4)":
        {"cautions": ["Different laws", "Heavy ties"]},
    "bk.replay(np.arange(400) // 150, 'fem')":
        {"cautions": ["Code for missing", "Heavy ties", "Dependent neighbours"]}}


@pytest.fixture(scope="module")
def released(checkout):
    return checkout / "tests/released"


@pytest.fixture(scope="module")
def recorder(released):
    return runpy.run_path(str(released / "record_python.py"))


def recorded(released, name):
    entries = [json.loads(line) for path in released.glob(f"*/{name}") for line in path.read_text().splitlines()]
    assert entries
    return entries


def accepts_every_call(old, new):
    """Each parameter is a name, a kind and a default."""
    required = {one[0] for one in old if one[2] is None}  # Such a one may gain a default.
    new = [[name, kind, None if name in required else default] for name, kind, default in new]
    in_order = [one for one in old if one[1] in POSITIONAL]
    return (new[:len(in_order)] == in_order and all(one in new for one in old)
            and all(one in old or one[2] is not None or one[1].startswith("VAR_") for one in new))


def test_each_call_is_still_in_the_module_that_released_it():
    for module, names in {"commands": "compare exact needle_against replay simulate verify", "market": "Market",
                          "brokers": "FullFeedbackBroker TwoBitBroker", "plotting": "plot",
                          "results": "Exact Needle Replay Simulation Verification"}.items():
        for name in names.split():
            assert getattr(importlib.import_module(f"brokerage.{module}"), name) is getattr(bk, name)


def test_a_changed_signature_is_seen():
    old = a, b, c = [["a", POSITIONAL[1], None], ["b", POSITIONAL[1], "1"], ["c", "KEYWORD_ONLY", "None"]]
    optional = ["d", POSITIONAL[1], "0"]
    assert accepts_every_call(old, [a, b, optional, ["e", "KEYWORD_ONLY", "0"], c])
    assert accepts_every_call(old, [[*a[:2], "None"], b, c])
    for new in [[a, b], [b, a, c], [a, optional, b, c], [a, ["b", b[1], "2"], c], [a, ["b", c[1], "1"], c],
                [["z", *a[1:]], b, c], [*old, ["d", c[1], None]]]:
        assert not accepts_every_call(old, new)


def test_the_names_and_signatures(released, recorder):
    now = recorder["interface"]()
    for name, old in recorded(released, "python-interface.jsonl"):
        assert name in now
        assert now[name] is None if old is None else accepts_every_call(old, now[name]), name


def test_the_numbers(released, recorder, monkeypatch):
    differences = runpy.run_path(str(released / "test_released_commands.py"))["differences"]
    monkeypatch.chdir(released / "1.0.0")
    found = []
    for call, old in recorded(released, "python-calls.jsonl"):
        new = recorder["outcome"](call)
        if isinstance(old, dict) and old.get("type") == "Exact":  # Its error is partly rounding noise.
            assert new["error"] == pytest.approx(old.pop("error"), abs=1e-9 * old["regret"]), call
        found += differences({**old, **CORRECTED[call]} if call in CORRECTED else old, new, call)
    assert found == []
