"""Each key that a release printed is still there, and each of its numbers is the same to 1e-9 of its size."""

import json
import math
import shutil

import pytest


def differences(old, new, place=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from differences(old[key], new[key], f"{place}/{key}") if key in new else [f"{place}/{key} is gone"]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new)):
            yield from differences(*pair, f"{place}/{index}")
    elif not (math.isclose(old, new, rel_tol=1e-9) if {type(old), type(new)} == {float} else old == new):
        yield f"{place}: {old!r} is now {new!r}"


def recorded(release):
    return dict(json.loads(line) for line in (release / "commands.jsonl").read_text().splitlines())


def test_a_difference_is_seen():
    old = {"a": [1.0, {"b": None}], "c": "x"}
    assert not list(differences(old, {"a": [1 + 1e-10, {"b": None, "new": 1}], "c": "x"}))
    assert len(list(differences(old, {"a": [1 + 1e-8, {"b": 0}]}))) == 3


def test_the_numbers(brokerage, release):
    found = []
    for line, old in recorded(release).items():
        if line not in ["list", "verify", "reproduce"]:
            new = brokerage.json(line, cwd=release)
            if "error" in old:  # Partly rounding noise, so it is held to the size of the regret that it qualifies.
                assert new["error"] == pytest.approx(old.pop("error"), abs=1e-9 * old["regret"]), line
            if "curve" in old:
                for before, now in zip([old, *old.get("brokers", [])], [new, *new["brokers"]]):
                    if len(before["curve"]) == 3:
                        now["curve"] = [now["curve"][i] for i in (0, len(now["curve"]) // 2, -1)]
            for printed in (old, new) if "cautions" in old else ():  # Only the label of a caution is promised.
                printed["cautions"] = [caution.partition(":")[0] for caution in printed["cautions"]]
            found += differences(old, new, line)
    assert found == []


def test_list(brokerage, release):
    new = brokerage.json("list")
    for kind, entries in recorded(release)["list"].items():
        assert {(e["name"], e["usage"]) for e in entries} <= {(e["name"], e["usage"]) for e in new[kind]}
        assert all(set(entries[0]) <= set(entry) for entry in new[kind])


def test_verify(root, release):
    old, new = recorded(release)["verify"], json.loads((root / "results/claims.json").read_text())
    claims = {claim["id"]: claim for claim in new["claims"]}
    assert set(old["keys"]) <= set(new)
    for name, ids in old["ids"].items():
        assert set(old["claim_keys"]) <= set(claims[name])
        assert set(ids) <= {check["id"] for check in claims[name]["checks"]}
        assert all(set(old["check_keys"]) <= set(check) for check in claims[name]["checks"])


def key_paths(value, place=""):
    items = value.items() if isinstance(value, dict) else [("", v) for v in value] if isinstance(value, list) else []
    return {place}.union(*(key_paths(item, f"{place}/{key}") for key, item in items))


def test_reproduce(brokerage, root, release, tmp_path):
    out = tmp_path / "out"
    shutil.copytree(root / "results/.cells", out / ".cells")
    old, new = recorded(release)["reproduce"], brokerage.json(["reproduce", "--out", out])
    assert set(old) <= set(new) and set(old["files"]) <= set(new["files"])
    for name in old["files"]:
        before, after = ((folder / name).read_text() for folder in (release / "results", out))
        if name.endswith(".csv"):
            assert after.startswith(before.partition("\n")[0]), name
        if name.endswith(".json"):
            assert key_paths(json.loads(before)) <= key_paths(json.loads(after)), name
