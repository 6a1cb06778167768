"""The notice on dates that fall, and --reverse."""

from datetime import datetime, timedelta
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"


def dated(dates, name="when"):
    return f"{name};bid\n" + "".join(f"{date};{(7 + 5 * row * row) % 101}.5\n" for row, date in enumerate(dates))


def test_the_newest_first(brokerage):
    command = "replay newest-first.csv --broker fem --column price"
    said = brokerage.run(command, cwd=FILES).stderr
    assert "the dates in column 1 ('date') fall" in said and "add --reverse" in said
    assert [brokerage.json(command + flag, cwd=FILES)["trades"] for flag in ["", " --reverse"]] == [1, 2]
    for flag in ["--reverse", "--shuffle 1"]:
        assert brokerage.run(f"{command} {flag}", cwd=FILES).stderr == ""
    assert brokerage.run("market file:newest-first.csv", cwd=FILES).stderr == ""


@pytest.mark.parametrize("form, hours", [
    ("%Y-%m-%d", 24), ("%Y-%m-%d", 7), ("%d.%m.%Y", 24), ("%m/%d/%Y", 24), ("%d/%m/%y", 24), ("%m/%d/%y", 750),
    ("%Y%m%d", 24), ("%d-%b-%y", 24), ("%B %d, %Y", 240), ("%a %b %d %H:%M:%S %Y", 2400), ("%Y年%m月%d日", 24),
    ("%Y-%m", 750), ("%YM%m", 750), ("%b %Y", 750), ("%b-%y", 750), ("%G-W%V", 168),
    ("%Y-%m-%dT%H:%M:%S.%fZ", 1e-7), ("%Y-%m-%d %H:%M:%S+01:00", 0.1), ("%m/%d/%Y %I:%M %p", 1), ("%H:%M", 1),
    ("%Y-%m-%d;%H:%M", 23),
])
def test_each_spelling_falls_and_rises(read, form, hours):
    dates = [(datetime(1999, 12, 29, 9) + step * timedelta(hours=hours)).strftime(form) for step in range(14)]
    name = "when;hour" if ";" in form else "when"
    assert "--reverse" not in read(dated(dates, name), "--column bid")[1]
    assert "add --reverse" in read(dated(dates[::-1], name), "--column bid")[1]
    assert "leave out --reverse" in read(dated(dates, name), "--column bid --reverse")[1]


@pytest.mark.parametrize("name, dates, falls", [
    ("year", [2004, 2003, 2002, 2001], True),
    ("timestamp", [1700000009, 1700000005, 1700000005, 1700000001], True),
    ("when", ["2002 Q1", "NA", "2001 Q4", "2001 Q3"], True),
    ("when", [f"2001-01-0{day}" for day in range(9, 0, -1)] * 2, True),
    ("when", [f"2001-01-0{day} {hour}:00" for day in [3, 2, 1] for hour in [9, 10, 11]], True),
    ("lot", [2004, 2003, 2002, 2001], False),
    ("when", ["2001-01-01"] * 4, False),
    ("when", [f"2001-01-0{day}" for day in [5, 2, 7, 1, 6, 3]], False),
    ("when", ["01/02/2001", "12/01/2001"], False),
])
def test_what_counts_as_falling(read, name, dates, falls):
    values, said = read(dated(dates, name), "--column bid")
    assert values and ("--reverse" in said) == falls


def test_reverse_turns_the_rows_and_leaves_out_the_newest_odd_value(read):
    assert read("bid\n9\n7\n4\n2\n1\n", "--reverse")[0] == [1, 2, 4, 7]
    assert read("a,b\n1,2\n3,4\n5,9\n", "--column a --column b --reverse")[0] == [5, 9, 3, 4, 1, 2]
