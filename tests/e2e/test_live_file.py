"""A live broker's file under crashes, full disks, other processes, damage and other versions."""

import csv
import itertools
import math
import os
import shutil
import signal
import sqlite3
import struct
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

FILES = Path(__file__).with_name("files")
SHOP = Path("shop.db")


@pytest.fixture(autouse=True)
def shop(tmp_path, monkeypatch):
    """A file of format 1, which every later version must open. Never write it anew."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(FILES / "live-format-1-fem.db", SHOP)


@pytest.fixture(scope="module")
def breaking(run, tmp_path_factory):
    library = tmp_path_factory.mktemp("preload") / "break_a_write.so"
    run("c++", "-std=c++17", "-shared", "-fPIC", "-o", library, FILES / "break_a_write.cpp")
    return lambda how, at: os.environ | {"LD_PRELOAD": str(library), "HOW": how, "AT": str(at)}


def sql(script):
    with closing(sqlite3.connect(SHOP)) as database:
        database.executescript(script)


def history(brokerage):
    brokerage.json("status shop.db --trace history.csv")
    with open("history.csv") as file:
        return [tuple(map(float, row[:-1])) for row in list(csv.reader(file))[1:]]


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


# The medians by hand: 170.15 falls to the tick below, then come 170.2 and 172.6.
ROUNDS = [(1, 150, 170.1, 170.2), (2, 170.1, 170.2, 175), (3, 170.2, 180, 299.9)]


def test_format_1_opens_and_is_not_changed_by_reading(brokerage):
    assert history(brokerage) == ROUNDS
    assert not brokerage.json("step shop.db 180 299.9 --round 3")["recorded"]
    assert SHOP.read_bytes() == (FILES / "live-format-1-fem.db").read_bytes()
    assert brokerage.json("status shop.db").items() >= {
        "round": 4, "price": 172.6, "probe": False, "finished": False, "broker": "fem", "feedback": "full",
        "range": [0, 300], "tick": 0.1, "horizon": 100, "seed": 7, "roles": False, "rounds": 3, "same_prices": True,
        "trades": 0}.items()
    shutil.copy(FILES / "live-format-1-bracket.db", SHOP)
    assert [row[2:] for row in history(brokerage)] == [(0, 0)] * 11 + [(1, 0)]
    stepped = brokerage.run("step shop.db yes no")
    assert "\nround 14: " in stepped.stdout and stepped.stderr == ""


@pytest.fixture(params=[1, 2], ids="format {}".format)
def either_format(brokerage, request):
    if request.param == 2:
        brokerage.json("undo shop.db")
        brokerage.json("step shop.db 180 299.9")
    assert SHOP.read_bytes()[63] == request.param  # SQLite's user_version.


def test_an_sql_dump_comes_back_as_the_same_broker(brokerage, either_format):
    with closing(sqlite3.connect(SHOP)) as database:
        dump = "\n".join(database.iterdump())
    SHOP.unlink()
    sql(dump)
    assert brokerage.json("step shop.db 1 2")["price"] == 170.2
    assert history(brokerage) == [*ROUNDS, (4, 172.6, 1, 2)]


def settings_checksum(settings):
    return zlib.crc32("".join(f"{name}={value}\n" for name, value in sorted(settings) if name != "checksum").encode())


def test_a_new_file_is_as_the_manual_describes_it(brokerage):
    brokerage.json("start new.db --broker fem --range -1,2.5 --tick 0.25")
    brokerage.json("step new.db -1 2")
    brokerage.run("step new.db --from -", input="first,second,price\n-1,2,1\n-1,2,1\n")
    with closing(sqlite3.connect("new.db")) as database:
        marks = [database.execute(f"PRAGMA {mark}").fetchone()[0] for mark in ["application_id", "user_version"]]
        settings = dict(database.execute("SELECT name, value FROM settings"))
        rounds = database.execute("SELECT * FROM rounds").fetchall()
    checksum = settings_checksum(settings.items())
    assert marks == [int.from_bytes(b"brkr", "big"), 2]
    assert settings == {"broker": "fem", "range": "-1,2.5", "tick": "1/4", "seed": "1", "checksum": str(checksum),
                        "version": brokerage.run("--version").stdout.split()[1]}
    assert rounds == [(1, 0.75, -1, 2, None, zlib.crc32(struct.pack("<4d", 1, 0.75, -1, 2), checksum), None),
                      (2, 1, -1, 2, None, zlib.crc32(struct.pack("<4d", 2, 1, -1, 2) + b";4", checksum), 4),
                      (3, 1, -1, 2, None, zlib.crc32(struct.pack("<4d", 3, 1, -1, 2) + b";7", checksum), 7),
                      (4, 0.5, None, None, None, zlib.crc32(struct.pack("<2d", 4, 0.5), checksum), None)]


EVENING = "first,second\n" + "1,2\n" * 90


@pytest.mark.parametrize("line, done_key, after", [
    ("step shop.db 1 2 --round 4", "recorded", [*ROUNDS, (4, 172.6, 1, 2)]),
    ("step shop.db --from e.csv --round 4", "recorded", ROUNDS + [(t, 172.6, 1, 2) for t in range(4, 94)]),
    ("undo shop.db --round 3", "undone", ROUNDS[:2])], ids=["step", "evening", "undo"])
def test_a_write_that_is_killed_anywhere_is_whole_or_absent(brokerage, breaking, either_format, line, done_key, after):
    Path("e.csv").write_text(EVENING)
    before, outcomes = SHOP.read_bytes(), set()
    for at in itertools.count(1):
        SHOP.write_bytes(before)
        done = brokerage.run(line, env=breaking("kill", at))
        if done.returncode == 0:
            break
        assert (done.returncode, done.stdout) == (-signal.SIGKILL, "")  # No price is printed before the last sync.
        outcomes.add((SHOP.read_bytes() != before, brokerage.json(line)[done_key]))
        assert history(brokerage) == after
    assert outcomes == {(False, True), (True, True), (True, False)}  # Untouched, rolled back, and committed.
    assert history(brokerage) == after


@pytest.mark.parametrize("how", ["once", "always"])
@pytest.mark.parametrize("command", ["step shop.db 1 2", "step shop.db --from e.csv", "undo shop.db",
                                     "start new.db --broker fem --range 0,9 --history e.csv --column first"])
def test_a_failed_write_changes_nothing(brokerage, breaking, how, command):
    Path("e.csv").write_text(EVENING)
    before = folder()
    for at in itertools.count(1):
        done = brokerage.run(command, env=breaking(how, at))
        if done.returncode == 0:
            break
        assert (done.returncode, done.stdout) == (2, "") and "disk is full" in done.stderr
        assert brokerage.json("status shop.db")["round"] == 4
        assert folder() == before
    assert at > 5


def test_steps_from_several_processes_each_get_a_round(brokerage):
    with ThreadPoolExecutor(8) as pool:
        printed = list(pool.map(lambda i: brokerage.json(f"step shop.db {i} {i + 100}"), range(24)))
    rounds = history(brokerage)
    assert len(rounds) == 27 and brokerage.json("status shop.db")["same_prices"]
    assert [rounds[now["round"] - 2][2:] for now in printed] == [(i, i + 100) for i in range(24)]


def test_evenings_at_once_do_not_mix_and_a_named_undo_counts_once(brokerage):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda i: brokerage.run("step shop.db --from -", input="first,second\n" + f"{i},9\n" * 5),
                      range(6)))
        assert [len(list(run)) for _, run in itertools.groupby(row[2] for row in history(brokerage)[3:])] == [5] * 6
        assert sum(now["undone"] for now in pool.map(brokerage.json, ["undo shop.db --round 29"] * 6)) == 1
    assert len(history(brokerage)) == 28


def test_of_several_processes_that_name_one_round_or_start_one_file_one_wins(brokerage):
    for command in ["step shop.db 1 {} --round 4", "start new.db --broker fem --seed {}"]:
        with ThreadPoolExecutor(6) as pool:
            statuses = [done.returncode for done in pool.map(brokerage.run, map(command.format, range(6)))]
        assert sorted(statuses) == [0, 2, 2, 2, 2, 2]
        kept = brokerage.json("status new.db")["seed"] if "start" in command else history(brokerage)[-1][3]
        assert kept == statuses.index(0)


def overwrite(old, new):
    assert old in SHOP.read_bytes()
    SHOP.write_bytes(SHOP.read_bytes().replace(old, new))


def foreign_database_with_an_open_log():
    """Merely reading this one with SQLite would fold its log into it."""
    with closing(sqlite3.connect("other.db")) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE rounds (x); INSERT INTO rounds VALUES (1)")
        for ending in ["", "-wal"]:
            shutil.copy(f"other.db{ending}", f"shop.db{ending}")


def add_setting(name, value):
    with closing(sqlite3.connect(SHOP)) as database, database:
        database.execute("REPLACE INTO settings VALUES (?, ?)", (name, value))
        checksum = settings_checksum(database.execute("SELECT * FROM settings"))
        database.execute("REPLACE INTO settings VALUES ('checksum', ?)", (checksum,))


@pytest.mark.parametrize("spoil, named", [
    (lambda: SHOP.write_text("bid\n175\n"), "is not the file of a live broker"),
    (lambda: SHOP.write_text(""), "is not the file of a live broker"),
    (foreign_database_with_an_open_log, "is not the file of a live broker"),
    (lambda: sql("PRAGMA user_version = 3"), "has format 3"),
    (lambda: add_setting("colour", "red"), "unknown setting 'colour'"),
    (lambda: add_setting("broker", "oracle"), "cannot play it: unknown broker 'oracle'"),
    (lambda: os.truncate(SHOP, 4096), "is damaged"),
    (lambda: os.truncate(SHOP, SHOP.stat().st_size - 9), "is damaged"),
    (lambda: overwrite(struct.pack(">d", 299.9), struct.pack(">d", 299.8)), "round 3 does not match its checksum"),
    (lambda: overwrite(struct.pack(">d", 172.6), struct.pack(">d", 172.7)), "round 4 does not match its checksum"),
    (lambda: overwrite(b"0,300", b"0,400"), "the settings do not match"),
    (lambda: sql("UPDATE rounds SET first = NULL, second = NULL WHERE round = 2"), "round 2 does not match"),
    (lambda: sql("DELETE FROM rounds WHERE round = 2"), "round 2 is missing"),
    (lambda: sql("DELETE FROM rounds WHERE round = 4"), "round 4 is missing"),
    (lambda: sql("DROP TABLE rounds"), "is damaged"),
])
def test_a_foreign_or_damaged_file_is_refused_and_left_byte_for_byte(brokerage, either_format, spoil, named):
    spoil()
    before = folder()
    assert named in brokerage.refusal("step shop.db 1 2")
    assert named in brokerage.refusal("status shop.db --trace history.csv")
    assert named in brokerage.refusal("undo shop.db")
    assert "exists already" in brokerage.refusal("start shop.db --broker fem")
    assert folder() == before


def as_if_another_version_posted(price, round_number):
    with closing(sqlite3.connect(SHOP)) as database, database:
        told = database.execute("SELECT first, second FROM rounds WHERE round = ?", (round_number,)).fetchone()
        numbers = b"".join(struct.pack("<d", x) for x in [round_number, price, *told] if x is not None)
        checksum = zlib.crc32(numbers, settings_checksum(database.execute("SELECT * FROM settings")))
        database.execute("UPDATE rounds SET price = ?, checksum = ? WHERE round = ?", (price, checksum, round_number))


def test_full_feedback_goes_on_from_the_prices_of_another_version(brokerage):
    for round_number in [2, 4]:
        as_if_another_version_posted(171, round_number)
    status = brokerage.json("status shop.db")
    assert (status["price"], status["same_prices"]) == (171, False)
    stepped = brokerage.run("step shop.db 1 2")
    assert stepped.stdout.endswith("\nround 5: price 170.2\n")
    assert "has the price 171 in round 2" in stepped.stderr and "would have posted 170.1" in stepped.stderr
    assert [row[1] for row in history(brokerage)] == [150, 171, 170.2, 171]


@pytest.mark.parametrize("round_number", [2, 13])
def test_a_2_bit_broker_goes_on_from_the_prices_of_another_version(brokerage, round_number):
    shutil.copy(FILES / "live-format-1-bracket.db", SHOP)
    as_if_another_version_posted(17, round_number)
    stepped = brokerage.run("step shop.db yes no")
    assert f"has the price 17 in round {round_number}" in stepped.stderr and "\nround 14: " in stepped.stdout
    assert history(brokerage)[round_number - 1][1] == 17


def test_a_difference_in_the_last_bit_is_none(brokerage):
    SHOP.unlink()
    brokerage.json("start shop.db --broker filter")
    for answers in ["y y", "n y", "n n"]:
        brokerage.json(f"step shop.db {answers}")
    as_if_another_version_posted(math.nextafter(history(brokerage)[1][1], 1), 2)
    stepped = brokerage.run("step shop.db y n")
    assert (stepped.returncode, stepped.stderr) == (0, "")
    assert brokerage.json("status shop.db").items() >= {"same_prices": True, "ignored": 0}.items()


@pytest.fixture
def flats(brokerage):
    """In the shop's place, a broker with features: one round is over, and the second awaits them."""
    SHOP.unlink()
    for line in ["start shop.db --broker regress --range 0,300 --feature size=20,200 --feature age=-1,1",
                 "price shop.db age=-.5 size=72.5", "step shop.db 170 180"]:
        brokerage.json(line)


def test_a_file_with_features_is_as_the_manual_describes_it(brokerage, flats):
    with closing(sqlite3.connect(SHOP)) as database:
        settings = dict(database.execute("SELECT name, value FROM settings"))
        rounds = database.execute("SELECT * FROM rounds").fetchall()
    checksum = settings_checksum(settings.items())
    assert (settings["features"], settings["checksum"]) == ("size=20,200;age=-1,1", str(checksum))
    first = zlib.crc32(struct.pack("<4d", 1, 150, 170, 180) + b"72.5,-0.5", checksum)
    assert rounds == [(1, 150, 170, 180, "72.5,-0.5", first, None),
                      (2, None, None, None, None, zlib.crc32(struct.pack("<d", 2), checksum), None)]
    assert history(brokerage) == [(1, 150, 170, 180, 72.5, -0.5)]
    status = brokerage.json("status shop.db")
    assert (status["price"], status["features"]) == (None, None)
    assert status["feature_ranges"] == {"size": [20, 200], "age": [-1, 1]}


@pytest.mark.parametrize("change", ["features = '72.5,0.5' WHERE round = 1", "features = NULL WHERE round = 1",
                                    "features = '30,0' WHERE round = 2", "price = 150 WHERE round = 2",
                                    "marks = 8 WHERE round = 1"])
def test_the_checksum_covers_the_features_and_the_marks(brokerage, flats, change):
    sql(f"UPDATE rounds SET {change}")
    assert "does not match its checksum" in brokerage.refusal("status shop.db")


@pytest.mark.parametrize("line, cause", [
    ("step shop.db 1 2", "round 2 has no price yet"),
    ("price shop.db size=30", "the feature 'age' is missing"),
    ("price shop.db size=30 agee=0", "unknown feature 'agee' (did you mean 'age'?)"),
    ("price shop.db size=30 age=0 age=0", "'age' is given twice"),
    ("price shop.db size=201 age=0", "'size' is 201, outside its range 20 to 200"),
    ("price shop.db size=big age=0", "'size=big' is not NAME=VALUE"),
    ("price shop.db size=30 age=0 --round 1", "the round to come is 2"),
    ("start new.db --broker filter --feature size", "NAME=LO,HI"),
    ("start new.db --broker filter --feature size=2,2", "the lower end first"),
    ("start new.db --broker filter --feature a;b=0,1", "without a semicolon"),
    ("start new.db --broker filter --feature a=0,1 --feature a=0,2", "'a' is given twice"),
    ("start new.db --broker fem" + "".join(f" --feature f{i}=0,1" for i in range(201)), "200"),
], ids=lambda text: text[:50])
def test_bad_features_change_nothing(brokerage, flats, line, cause):
    before = folder()
    assert cause in brokerage.refusal(line)
    assert folder() == before


def test_a_broker_without_features_takes_none(brokerage):
    assert "started without features" in brokerage.refusal("price shop.db size=3")


def test_of_several_processes_one_prices_the_round_and_one_answers_it(brokerage, flats):
    with ThreadPoolExecutor(4) as pool:
        asked = list(pool.map(brokerage.run, [f"price shop.db size={size} age=0" for size in range(30, 34)]))
        [size] = [30 + i for i, done in enumerate(asked) if done.returncode == 0]
        assert sum(f"round 2 is priced already, for size={size} age=0" in done.stderr for done in asked) == 3
        again = brokerage.json(f"price shop.db size={size} age=0")
        assert (again["recorded"], again["features"]) == (False, {"size": size, "age": 0})
        assert sorted(done.returncode for done in pool.map(brokerage.run, ["step shop.db 1 2"] * 4)) == [0, 2, 2, 2]
    assert not brokerage.json("step shop.db 1 2 --round 2")["recorded"]
    assert history(brokerage)[1:] == [(2, again["price"], 1, 2, size, 0)]


def test_a_price_that_is_killed_anywhere_is_whole_or_absent(brokerage, flats, breaking):
    line, before, outcomes = "price shop.db size=30 age=1", SHOP.read_bytes(), set()
    price = brokerage.json(line)["price"]
    for at in itertools.count(1):
        SHOP.write_bytes(before)
        done = brokerage.run(line, env=breaking("kill", at))
        if done.returncode == 0:
            break
        assert (done.returncode, done.stdout) == (-signal.SIGKILL, "")
        torn, again = SHOP.read_bytes() != before, brokerage.json(line)
        outcomes.add((torn, again["recorded"]))
        assert (again["round"], again["price"]) == (2, price)
    assert outcomes == {(False, True), (True, True), (True, False)}
