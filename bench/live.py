"""The rows of the live brokers."""

import random
import sqlite3
import struct
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from bench.python_package import least_seconds
from bench.timing import PROGRAM, ROOT, cost_of, duration, row, table

ROUNDS = 10 ** 6


def played(broker: Any, bids: list[tuple[float, float]], checksum: int) -> Iterator[tuple[float | None, ...]]:
    """As rows of the table `rounds`. A million real steps would each wait for the disk."""
    for number, (first, second) in enumerate(bids, start=1):
        price = broker.post()
        told = (first, second) if broker.full_feedback else (first <= price, second <= price)
        broker.observe(*told)
        yield number, price, *told, zlib.crc32(struct.pack("<4d", number, price, *told), checksum)
    last = broker.round, broker.post()
    yield *last, None, None, zlib.crc32(struct.pack("<2d", *last), checksum)


def measure_live_brokers() -> None:
    sys.path.insert(0, str(ROOT / "build/python"))
    import brokerage as bk

    draw = random.Random(1)
    values = [round(draw.triangular(0, 300, 200), draw.choice([-1, 2])) for _ in range(2 * ROUNDS)]
    bids = list(zip(values[::2], values[1::2]))
    table("Work", "Cost", section="Live brokers")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "shop.db"
        bk.Broker("auto-bits", range=(0, 300), tick=0.01, history=bids[:10 ** 5], path=path)
        row("`step` after 10⁵ rounds of `auto-bits`, in cents",
            duration(cost_of([str(PROGRAM), "step", str(path), "yes", "no"]).seconds))
    for name in ["ticks", "fem"]:
        def new_broker(path: Path | None = None) -> Any:
            return bk.Broker(name, range=(0, 300), tick=0.01, path=path)

        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "shop.db"
            new_broker(path)
            with closing(sqlite3.connect(path)) as database, database:
                [checksum] = database.execute("SELECT value FROM settings WHERE name = 'checksum'").fetchone()
                rows = list(played(broker := new_broker(), bids, int(checksum)))
                database.executemany("REPLACE INTO rounds VALUES (?, ?, ?, ?, NULL, ?, NULL)", rows)
            status = [str(PROGRAM), "status", str(path)]
            if subprocess.run(status, capture_output=True, check=True).stderr:
                sys.exit(f"The file of {name} has other prices than the program posts.")
            row(f"`status` on a million rounds of `{name}`, in cents",
                f"{duration(cost_of(status).seconds)}; the file has {path.stat().st_size / 1e6:.0f} MB")

        def in_python() -> None:
            fresh = new_broker()
            for _, _, first, second, _ in rows[:-1]:
                fresh.post()
                fresh.observe(first, second)

        state = broker.__getstate__()  # Restoring it plays the same rounds in C++.
        in_cpp = least_seconds(lambda: bk.Broker.__new__(bk.Broker).__setstate__(state))
        row(f"A round of `Broker(\"{name}\")` in Python",
            f"{duration(least_seconds(in_python) / ROUNDS)}, against {duration(in_cpp / ROUNDS)} in C++")
