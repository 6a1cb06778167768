"""Records what a release prints and stores, for the tests of this folder to hold every later version to.

Usage: record.py PREFIX CHECKOUT, for the release installed under PREFIX and its checkout after `make all`.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from declarations import Headers

HERE = Path(__file__).parent
BIDS = "synthetic-bids.csv --column max_bid"
MARKETS = ["uniform", "uniform:0.2,0.7", "beta:2,5", "beta:1/2,1/2", "tilt:0.3", "needle:20,123456", "four-atoms:1/8",
           "atoms:0=2/5,1=3/5", "0.55*uniform:0,1/2+0.45*atoms:0.8=1", "0.7*beta:8,2+0.3*beta:2,20", f"file:{BIDS}"]
OTHERS = """
    list
    verify
    reproduce
    sweep sweep.toml --out .
    simulate --broker fem --market uniform --horizon 1e6 --runs 2 --threads 1
    simulate --broker mbs --market beta:2,1 --horizon 1e9 --runs 2
    simulate --broker mbs --market needle:4096,5 --horizon 1e6 --runs 1
    simulate --broker backtrack --market beta:2,1 --horizon 1e8 --runs 2
    exact --broker fem --market uniform --horizon 1e9
    exact --broker fem --market beta:2,1 --horizon 10
    exact --broker mbs --market beta:2,5 --horizon 1e4
    exact --broker mbs --market four-atoms:1/4 --horizon 500
    exact --broker fepsi --market four-atoms:1/8 --horizon 20
    exact --broker fepsi-printed --market atoms:0=2/5,1=3/5 --horizon 1000
    exact --broker fixed:1/3 --market tilt:0.3 --horizon 1000
    simulate --broker mbs --broker bracket --market beta:2,1 --horizon 1e7 --runs 2 --leap
    exact --broker bracket --market beta:2,1 --horizon 300
    lower-bound tilt --horizon 1000
    lower-bound four-atoms --epsilon 1/32 --horizon 1024
    lower-bound search-game --cells 16
    lower-bound needle --broker mbs --horizon 100
    lower-bound needle --broker grid-bandit --horizon 100 --depth 8 --seed 3
    sharp-constant --horizon 1000 --tails 0.8
"""


def command_lines(brokers):
    yield from OTHERS.strip().splitlines()
    for market in MARKETS:
        yield f"market {market} --price 1/3"
        for broker in brokers:
            for pace in ["", "--stepwise"]:
                yield f"simulate --broker {broker} --market {market} --horizon 300 --runs 3 --seed 7 {pace}"
    yield f"replay {BIDS} " + " ".join(f"--broker {broker}" for broker in brokers)
    yield f"replay {BIDS} --broker grid-hedge --shuffle 5 --seed 2 --range 0,1000 --trace trace.csv"
    yield f"replay {BIDS} --broker fem --delimiter comma --decimal point --header 1"
    yield f"replay {BIDS} --broker fem --rows 2-101 --encoding utf-8"


def kept(words, printed):
    """A curve keeps its first, middle and last points. Checks may change, so only their ids and keys are kept."""
    if words[0] == "simulate":
        return printed | {"curve": [printed["curve"][i] for i in (0, len(printed["curve"]) // 2, -1)]}
    if words[0] == "verify":
        claims = printed["claims"]
        return {"keys": list(printed), "claim_keys": list(claims[0]), "check_keys": list(claims[0]["checks"][0]),
                "ids": {claim["id"]: [check["id"] for check in claim["checks"]] for claim in claims}}
    return printed


def thinned(path):
    """A long CSV keeps every eighth row, and each row that is the first with its labels. A claim keeps three checks."""
    text = path.read_text()
    if path.name == "claims.json":
        claims = json.loads(text)
        for claim in claims["claims"]:
            del claim["checks"][3:]
        return json.dumps(claims, indent=2, ensure_ascii=False) + "\n"
    if path.suffix != ".csv" or text.count("\n") < 100:
        return text
    rows, seen = [], set()
    for index, row in enumerate(text.splitlines(keepends=True)):
        labels = tuple(field for field in row.strip().split(",") if not field[:1].isdigit() or field == "1")
        if index % 8 == 0 or labels not in seen:
            rows.append(row)
        seen.add(labels)
    return "".join(rows)


def record(prefix, checkout):
    program = prefix / "bin/brokerage"
    folder = HERE / subprocess.check_output([program, "--version"], text=True).split()[1]
    shutil.copytree(checkout / "examples/own_broker", folder / "own_broker", dirs_exist_ok=True)
    for name in ["sweep.toml", "synthetic-bids.csv"]:
        shutil.copy(checkout / "examples" / name, folder)
    (folder / "declarations.txt").write_text(Headers(prefix / "include").text())

    def printed(words):
        out = ["--out", checkout / "results"] if words == ["reproduce"] else []
        return json.loads(subprocess.check_output([program, *words, *out, "--json"], cwd=folder))
    brokers = [broker["usage"].replace(":P", ":1/3") for broker in printed(["list"])["brokers"]]
    with open(folder / "commands.jsonl", "w") as file:
        for words in map(str.split, command_lines(brokers)):
            print(json.dumps([" ".join(words), kept(words, printed(words))], separators=(",", ":")), file=file)
    shutil.rmtree(folder / ".cells")
    (folder / "trace.csv").unlink()
    for name in ["claims.json", *printed(["reproduce"])["files"]]:
        (folder / "results" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "results" / name).write_text(thinned(checkout / "results" / name))


if __name__ == "__main__":
    record(*(Path(argument).resolve() for argument in sys.argv[1:]))
