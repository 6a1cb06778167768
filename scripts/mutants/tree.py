"""The copy of the tree in which faults are planted, and the ways to catch one there."""

import json
import os
import re
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from scripts.mutants.fault import Fault

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["CMakeLists.txt", "bench", "cli", "cmake", "examples", "lowerbounds", "sim", "tests", "theory"]
CORES = os.cpu_count() or 1
MOST_SECONDS = 120
MOST_BYTES = 8 << 30


@dataclass(frozen=True)
class Catch:
    by: str
    cleanly: bool = True  # False for a crash, a hang, an exception or an undecided check.


def files_under(folder: Path) -> set[Path]:
    tops = [folder / name for name in SOURCES]
    return {path.relative_to(folder) for top in tops for path in [top, *top.rglob("*")] if path.is_file()}


class Tree:
    """It stays in build/mutants, so that the next run compiles only what has changed."""

    def __init__(self) -> None:
        self.folder = ROOT / "build" / "mutants"
        self.log = self.folder / "log"
        self.copy_sources()
        self.log.write_text("")
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        self.run("cmake", "-S", ".", "-B", "build", "-G", "Ninja", "-DBROKERAGE_UNITY=OFF", "-DCMAKE_BUILD_TYPE=None",
                 "-DCMAKE_CXX_FLAGS=-Og -D_GLIBCXX_ASSERTIONS")
        if not self.build("all"):
            sys.exit(f"The build fails without any fault: see {self.log}")
        listed = json.loads(self.run("build/brokerage", "list", "--json").stdout)["claims"]
        self.claims = sorted((claim["name"] for claim in listed), key=self.seconds_to_pass)
        if self.failed_test("."):
            sys.exit(f"A unit test fails without any fault: see {self.log}")

    def copy_sources(self) -> None:
        wanted = files_under(ROOT)
        for gone in files_under(self.folder) - wanted:
            (self.folder / gone).unlink()
        for name in wanted:
            content, copy = (ROOT / name).read_bytes(), self.folder / name
            if not copy.exists() or copy.read_bytes() != content:
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)

    def seconds_to_pass(self, claim: str) -> float:
        start = time.monotonic()
        if self.failed_check(claim):
            sys.exit(f"{claim} fails without any fault: see {self.log}")
        return time.monotonic() - start

    def run(self, *command: str, timeout: float | None = None) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=timeout)
        if done.returncode != 0:
            with self.log.open("a") as log:
                log.write(f"$ {' '.join(command)}\n{done.stdout[-3000:]}{done.stderr[-3000:]}\n")
        return done

    def read(self, file: str) -> str:
        return (self.folder / file).read_text()

    @contextmanager
    def planted(self, fault: Fault) -> Iterator[None]:
        original = self.read(fault.file)
        (self.folder / fault.file).write_text(fault.text)
        try:
            yield
        finally:
            (self.folder / fault.file).write_text(original)

    def build(self, target: str) -> bool:
        return self.run("cmake", "--build", "build", "-j", str(CORES), "--target", target).returncode == 0

    def failed_check(self, claim: str) -> Catch | None:
        """A control does not count: it fails when a false claim holds, which says nothing of the true one."""
        try:
            done = self.run("build/brokerage", "verify", claim, "--json", timeout=MOST_SECONDS)
        except subprocess.TimeoutExpired:
            return Catch(f"{claim} hangs", cleanly=False)
        if done.returncode not in (0, 1):
            return Catch(f"{claim} crashes", cleanly=False)
        catches = [Catch(f"{claim}/{check['id']}", check["id"] != "runs-to-the-end" and check["verdict"] != "undecided")
                   for check in json.loads(done.stdout)["claims"][0]["checks"]
                   if check["role"] != "control" and check["verdict"] != check["expected"]]
        return max(catches, key=lambda catch: catch.cleanly) if catches else None

    def first_failed_check(self) -> Catch | None:
        with ThreadPoolExecutor(CORES) as pool:
            found = next(filter(None, pool.map(self.failed_check, self.claims)), None)
            pool.shutdown(cancel_futures=True)
            return found

    def failed_test(self, pattern: str) -> Catch | None:
        """Among the unit tests that are not claims."""
        done = self.run("ctest", "--test-dir", "build", "-j", str(CORES), "--stop-on-failure", "--no-tests=error",
                        "--timeout", str(MOST_SECONDS), "-R", pattern, "-E", f"^({'|'.join(self.claims)})$")
        failed = re.search(r"FAILED:\n\s*\d+ - (.*) \((.*)\)", done.stdout)
        if done.returncode != 0 and not failed:
            sys.exit(f"No test matches {pattern!r}: see {self.log}")
        return Catch(f"test: {failed[1]}", cleanly=failed[2] == "Failed") if failed else None
