"""Without a seed, plants the faults of tests/mutants.toml, and fails unless each is caught where it says.

With a seed, draws faults blindly, and fails if more than one in twenty survives both `verify` and the unit tests.
"""

import argparse
import sys
import tomllib

from scripts.mutants.draw import drawn_faults
from scripts.mutants.fault import Fault
from scripts.mutants.tree import ROOT, Tree


def listed_fault(tree: Tree, entry: dict[str, str]) -> Fault:
    original = tree.read(entry["file"])
    if original.count(entry["old"]) != 1:
        sys.exit(f"{entry['file']} must contain {entry['old']!r} exactly once")
    return Fault(entry["name"], entry["file"], original.replace(entry["old"], entry["new"]))


def plant_listed(tree: Tree, entries: list[dict[str, str]]) -> bool:
    """A fault that does not compile, or only makes a check hang, crash or stay undecided, proves nothing here."""
    caught = 0
    for entry, fault in [(entry, listed_fault(tree, entry)) for entry in entries]:
        with tree.planted(fault):
            if "claim" in entry:
                found = tree.build("brokerage_cli") and tree.failed_check(entry["claim"])
            else:
                found = tree.build("brokerage_tests") and tree.failed_test(entry["test"])
        by = found.by if found and found.cleanly else None
        caught += by is not None
        print(f"{'caught' if by else 'MISSED'}  {fault.name}  ({by or found})", flush=True)
    print(f"{caught} of {len(entries)} faults caught")
    return caught == len(entries)


def plant_drawn(tree: Tree, scope: dict[str, list[str]], seed: int, count: int) -> bool:
    """A fault that does not compile is replaced by the next one drawn."""
    planted = caught = cleanly = 0
    for fault in drawn_faults(tree.folder, scope, seed):
        with tree.planted(fault):
            if not tree.build("brokerage_cli"):
                continue
            found = tree.first_failed_check() or (tree.build("brokerage_tests") and tree.failed_test("."))
        planted += 1
        caught += bool(found)
        cleanly += bool(found and found.cleanly)
        print(f"caught    {fault.name}  ({found.by})" if found else f"SURVIVED  {fault.name}", flush=True)
        if planted == count:
            break
    print(f"{caught} of {planted} faults caught, {cleanly} of them by a failed comparison; seed {seed}")
    return 20 * (planted - caught) <= planted


def main() -> int:
    parser = argparse.ArgumentParser(prog="make mutants", description=__doc__)
    parser.add_argument("--seed", type=int)
    parser.add_argument("--count", type=int, default=60, help="how many to draw")
    parser.add_argument("--only", default="", help="the listed faults with this text in their name")
    arguments = parser.parse_args()
    plan = tomllib.loads((ROOT / "tests" / "mutants.toml").read_text())
    if arguments.seed is not None:
        return int(not plant_drawn(Tree(), plan["draw"], arguments.seed, arguments.count))
    entries = [entry for entry in plan["mutant"] if arguments.only in entry["name"]]
    if not entries:
        sys.exit(f"No fault of tests/mutants.toml has {arguments.only!r} in its name")
    return int(not plant_listed(Tree(), entries))


if __name__ == "__main__":
    sys.exit(main())
