"""Records what a release prints and stores, for the tests of this folder to hold every later version to.

Usage: record.py PREFIX CHECKOUT, for the release installed under PREFIX and its checkout after `make all`.
"""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from itertools import product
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
    simulate --broker fem --broker track --market beta:2,1 --horizon 300 --trace trace.csv
    simulate --broker fem --market needle:40,5 --horizon 300 --trace trace.csv
    start new.db --broker regress --range 0,500 --tick 1 --feature size=20,200 --horizon 2 --seed 3
    price new.db size=72.5 --round 1
    step new.db 170 190 --round 1
    step new.db 170 190 --round=1
    status new.db --trace trace.csv
"""
SETTINGS = ["switch(uniform;beta:2,5;every=40)", "phases(tilt:0.3;four-atoms:1/8;rounds=100,50)",
            "slide(uniform:0,1/2;by=0.3)", "linear(uniform:0.4,0.6;base=0.3;slopes=0.2,0.1)"]
ROLES = "roles(uniform:0,0.6;beta:5,2)"
PARAMETERS = {":P": ":1/3", ":V": ":0.4", ":W": ":20", ":STEP": ":0.01"}
NEEDS = {"ticks": "--tick", "cross": "--roles", "zoom": "--roles"}


def command_lines(all_brokers):
    brokers = [broker for broker in all_brokers if broker not in NEEDS]
    yield from OTHERS.strip().splitlines()
    for market in [*MARKETS, *SETTINGS, ROLES]:
        units = "--range 0,1000" * market.startswith("file:")
        yield f"market {market} --price 1/3"
        for broker, pace in product(all_brokers, ["", "--stepwise", "--tick 0.01"]):
            if NEEDS.get(broker, "") in pace or (NEEDS[broker], market) == ("--roles", ROLES):
                yield f"simulate --broker {broker} --market {market} {units} --horizon 300 --runs 3 --seed 7 {pace}"
    every = " ".join(f"--broker {broker}" for broker in brokers)
    for order in ["--reverse", "--shuffle 3", "--shuffle-rows 3"]:
        yield f"replay {BIDS} --range 0,1000 {every} --broker ticks --tick 1 {order}"
        yield f"replay {BIDS} --column days --range 0,1000 {every} {order}"
        yield (f"replay synthetic-bids.csv --seller days --buyer max_bid --range 0,1000 {every} --broker cross "
               f"--broker zoom {order}")
    yield f"replay {BIDS} --feature days --broker filter --broker regress --broker fem"
    yield f"replay {BIDS} --range 0,1000 {every}"
    yield f"replay {BIDS} --broker fem --broker mbs"
    yield f"replay {BIDS} --broker grid-hedge --shuffle 5 --seed 2 --range 0,1000 --trace trace.csv"
    yield f"replay {BIDS} --broker fem --delimiter comma --decimal point --header 1"
    yield f"replay {BIDS} --broker fem --rows 2-101 --encoding utf-8"


def start_live_files(brokers, bids, printed):
    """Makes a file of 20 rounds for each broker, and gives the commands that play its next three."""
    kinds = [(broker, "" if broker in ["fem", "bracket"] else "--tick 0.01") for broker in brokers]
    for broker, flags in [*kinds, ("regress", "--feature size=0,9"), ("filter", "--tick 1 --feature size=0,9")]:
        roles = NEEDS.get(broker) == "--roles"
        file = f"live/{broker.partition(':')[0]}{'-with-a-feature' * ('size' in flags)}.db"
        printed(f"start {file} --broker {broker} --range 0,300 --horizon 1000 {flags} {'--roles' * roles}".split())
        full = printed(["status", file])["feedback"] == "full"
        for number, pair in enumerate(zip(bids[:46:2], bids[1::2]), start=1):
            lines = [f"status {file}"] * (number == 21)
            lines += [f"price {file} size={number % 10} --round {number}"] * ("size" in flags)
            price = [printed(line.split()) for line in [f"status {file}", *lines]][-1]["price"]
            first, second = pair if full else (pair[0] <= price, pair[1] >= price if roles else pair[1] <= price)
            feedback = f"--seller {first} --buyer {second}" if roles else f"{first} {second}"
            lines.append(f"step {file} {feedback} --round {number}")
            printed(lines[-1].split())
            if number == 20:
                shutil.copy(file, f"{file}.kept")
            yield from lines * (number > 20)
        shutil.copy(f"{file}.kept", file)


def thin_curves(printed):
    """The first of the `brokers` repeats the top level, so it is kept only among several."""
    several = [thin_curves(one) for one in printed.get("brokers", [])]
    thin = printed | {"curve": [printed["curve"][i] for i in (0, len(printed["curve"]) // 2, -1)], "brokers": several}
    return {key: value for key, value in thin.items() if key != "brokers" or len(several) > 1}


def kept(words, printed):
    """A curve keeps its first, middle and last points. Checks may change, so only their ids and keys are kept."""
    if words[0] == "simulate":
        return thin_curves(printed)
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
        return json.loads(subprocess.check_output([program, *words, *out, "--json"]))
    os.chdir(folder)
    Path("live").mkdir()
    brokers = [re.sub(":.*", lambda found: PARAMETERS[found[0]], one["usage"]) for one in printed(["list"])["brokers"]]
    bids = [float(row["max_bid"]) for row in csv.DictReader(open("synthetic-bids.csv"))]
    lines = [*command_lines(brokers), *start_live_files(brokers, bids, printed)]
    with open(folder / "commands.jsonl", "w") as file:
        for words in map(str.split, lines):
            print(json.dumps([" ".join(words), kept(words, printed(words))], separators=(",", ":")), file=file)
    shutil.rmtree(folder / ".cells")
    for name in ["trace.csv", "new.db"]:
        Path(name).unlink()
    for path in Path("live").glob("*.kept"):
        path.replace(path.with_suffix(""))
    for name in ["claims.json", *printed(["reproduce"])["files"]]:
        (folder / "results" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "results" / name).write_text(thinned(checkout / "results" / name))


if __name__ == "__main__":
    record(*(Path(argument).resolve() for argument in sys.argv[1:]))
