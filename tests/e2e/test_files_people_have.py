"""The synthetic files of files/, and more of their forms."""

import gzip
import io
import json
import pickle
import zipfile
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"
VALUES = [50.5, 85.25, 25.5, 17.75]


@pytest.mark.parametrize("case", json.loads((FILES / "expected.json").read_text()), ids=lambda case: case["file"])
def test_the_right_answer_or_a_word_on_what_is_in_doubt(brokerage, case):
    done = brokerage.run(["replay", case["file"], "--broker", "fem", "--json", *case["args"]], cwd=FILES)
    printed = json.loads(done.stdout or "{}")
    right = all(printed.get(key) == case[key] for key in ["rounds", "best_price", "best_trades"])
    assert right or ("or_names" in case and case["or_names"] in done.stderr.replace(case["file"], "")), done


def table(head, row, tail=""):
    return head + "".join(row.format(value, 7 + 3 * index) + "\n" for index, value in enumerate(VALUES)) + tail


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


PLAIN = table("item,bid\n", "x,{}")


@pytest.mark.parametrize("flags", ["", "--column bid"])
@pytest.mark.parametrize("content", [
    table('# made on 2 May, "draft\n#second\nitem,bid\n', "x,{}\n# x,99", "#end\n"),
    table("# a title, with a comma, or two\n# bid\n", "{}"),
    table("#bid;item\n", "{};x"),
    table("item,bid\n", "#{1},{0}"),
    table("item \t bid\n", "  x\t  {}  ", "\nSource: a, b 2024\n"),
    table('"item" "bid"\n', '"{1}" "an item" {0}'),
    table('"bid"\n', '"{1}" {0}'),
    table('"item","bid"\n', '"{1}","x",{0}'),
    table("bid\n", "{1}\t{0}"),
    table("item\tbid\t\n", "{1}\tx\t{0}\t"),
    table(",bid\n", "{1},{0}"),
    table(" item | bid\n------+-----\n", " x y  | {}", "(4 rows)\n"),
    table("+---+---+\n| item | bid |\n+===+===+\n", "| x | {} |", "+---+---+\n"),
    table("item;bid\n;EUR\n", "x;{}\nitem;bid\n;EUR"),
    table("bid\n(dollars)\n", "{}", "\nAll prices before tax\n"),
    table("item,bid\n", "x,{}\n\ufeffitem,bid"),
    table("item,bid\n", "x,{} %", "".join(f"x,{mark}\n" for mark in r"NaN None NULL - -- ? . — \N".split())),
    gzip.compress(PLAIN.encode("utf-16")),
    zipped(**{"data/": "", "data/bids.csv": PLAIN, "__MACOSX/data/._bids.csv": "\0"}),
])
def test_standard_forms(read, content, flags):
    values, said = read(content, flags)
    assert values == VALUES, said


@pytest.mark.parametrize("content, flags", [
    (table('junk "\n1,2,3\nitem,bid\nx,1\n', "x,{}", 'x,2\n"broken\n'), "--rows 5-8"),
    (table("a,b,c\n1,2,3\n\nitem,bid\n", "x,{}"), "--rows 4-"),
    (table("item,2023,2024\nx,1,1\n", "x,1,{}"), "--rows 3- --column 2024"),
    (table("item,цена\n", "x,{}").encode("koi8-r"), "--encoding KOI8-R --column цена"),
    (table("item,größe\n", "x,{}").encode("latin-1"), "--encoding latin-1 --column größe"),
    (table("# of lots,bid\n", "{0},{1}"), "--column 1"),
    (table("#lots,bid\n", "{0},{1}"), "--column #lots"),
    (table("", "{1} {0}"), "--column 2"),
    (table("lot bid\n", "{1} {0}").replace(".", ","), "--column 2"),
])
def test_with_a_flag(read, content, flags):
    values, said = read(content, flags)
    assert values == VALUES, said


@pytest.mark.parametrize("content, flags, named", [
    (PLAIN + "x,179\n", "", "line 6 is the sum of those before it; if it is no valuation, add --rows 2-5"),
    (PLAIN + "x,44.75\nx,3\n", "", "line 6 is the mean"),
    ("bid\n1.01\n2.02\n4.04\n2.36\n", "", "line 5 is the mean"),
    ("a,b\n1,10\n5,20\n9,30\n", "--column a --column b", "line 4 is the sum"),
    (PLAIN + "\nmedian,38\n", "", "line 7 starts a short block"),
    (table("n,bid\n", "{1},{0}/kg"), "", "column 2 ('bid') has text"),
    ("a,b\n1,2\n4,8\n", "--column a --column b --shuffle 1", "--shuffle-rows keeps them"),
])
def test_a_doubt_gets_a_notice(read, content, flags, named):
    values, said = read(content, flags)
    assert values and named in said


@pytest.mark.parametrize("content, flags, named", [
    ("item,bid\na,50,46\nb,85,19\n", "--column bid", "--delimiter"),
    (PLAIN + "\nsecond day\nx,3\n", "", "line 7: text stands between the values"),
    (PLAIN + "x,oops\n", "", "--rows"),
    ("a bid c\n1 2 3\n4 5\n6 7 8\n", "--column bid", "line 3"),
    ("bid\n5%\n$6\n", "", "another currency or unit"),
    (PLAIN, "--rows 9-12", "no column holds numbers"),
    (PLAIN, "--rows 5-2", "TO of --rows"),
    (PLAIN, "--rows 5", "FROM-TO"),
    (PLAIN, "--encoding nonesuch", "iconv -l"),
    (PLAIN, "--encoding ascii//IGNORE", "unknown"),
    (PLAIN, "--shuffle 1 --shuffle-rows 1", "exclude each other"),
    (b"bid\n1\xff\n", "--encoding utf-8", "not text in 'utf-8'"),
    (gzip.compress(PLAIN.encode() * 99)[:-30], "", "cannot unpack"),
    (zipped(a=PLAIN, b=PLAIN), "", "'a' and 'b'"),
    (zipped(), "", "empty"),
])
def test_a_refusal_names_the_way_out(read, content, flags, named):
    values, said = read(content, flags)
    assert values is None and named in said, said


def test_a_plain_file_gets_no_notice(read):
    assert read(PLAIN) == (VALUES, "")
    assert "--rows" not in read(PLAIN + "x,179\nx,1\n", "--rows 2-7")[1]


def test_the_size_limit_holds_once_unpacked(brokerage, tmp_path):
    (tmp_path / "s.toml").write_bytes(gzip.compress(b"#" * (17 << 20)))
    assert "unpacks to more than the limit of 16 MiB" in brokerage.refusal("sweep s.toml", cwd=tmp_path)


def test_shuffled_rows_keep_their_pairs(read):
    pairs = [(a, 100 + a * a) for a in range(1, 9)]
    content = "a,b\n" + "".join(f"{a},{b}\n" for a, b in pairs)
    first, again, other = (read(content, f"--column a --column b --shuffle-rows {seed}")[0] for seed in (1, 1, 2))
    assert first == again != other and sorted(zip(first[::2], first[1::2])) == pairs


@pytest.mark.parametrize("command", [
    "replay missing-word.csv --broker fem", "market file:missing-word.csv",
    "simulate --broker fem --horizon 2 --market file:missing-word.csv",
    "exact --broker mbs --horizon 2 --market file:missing-word.csv"])
def test_every_command_says_what_it_read(brokerage, command):
    assert brokerage.json(command, cwd=FILES)["read"] == {
        "file": "missing-word.csv", "column": "column 2 ('bid')", "lines": [2, 15], "used": 13, "skipped": 1,
        "least": 17.45, "greatest": 85.19}
    assert "lines 2 to 15: 13 values from 17.45 to 85.19, and skipped 1 row" in brokerage.run(command, cwd=FILES).stdout


@pytest.mark.parametrize("name, flags, used, least, greatest, skipped, notice", [
    ("quoted-last-row.csv", "--column price", 4, 1.5, 4.5, 0, ""),
    ("ellipsis-missing.csv", "--column price", 4, 1.5, 4.5, 2, "2 empty or NA cells"),
    ("unit-with-digits.csv", "--column index", 4, 1.5, 4.5, 1, "labels or units"),
    ("unnamed-index.csv", "", 6, 11, 19, 0, ""),
    ("metadata-block.csv", "--column RATE --rows 8-", 4, 1.25, 2.25, 0, ""),
])
def test_files_of_statistics_offices_and_pandas(brokerage, name, flags, used, least, greatest, skipped, notice):
    done = brokerage.run(f"replay {name} --broker fem --json {flags}", cwd=FILES)
    said = json.loads(done.stdout)["read"]
    assert (said["used"], said["least"], said["greatest"], said["skipped"]) == (used, least, greatest, skipped)
    assert notice in done.stderr and bool(notice) == bool(done.stderr)


@pytest.mark.parametrize("flags", ["", "--column bid"])
@pytest.mark.parametrize("content", [
    *(table(f"item,bid\nx,{mark}\n", "x,{}\nx," + mark) for mark in ["…", "……", ":", ": ", "\u2212", "..."]),
    table("item;bid\nx;…\n", "x;{}").encode("cp1252"),
    *(table(f"item,bid\n{unit}\n", "x,{}") for unit in ["unit,2015=100", "unit,(1000t)", ",1000 t", ",(2015 = 100)"]),
    table("bid\n(2000=100)\n", "{}"),
    table("Unnamed: 0\tbid\n", "{1}\t{0}"),
    table(",Unnamed: 0.1,Unnamed: 0,bid\n", "{1},{1},{1},{0}"),
    table("...1,bid\n", "{1},{0}"),
])
def test_missing_marks_units_and_indices(read, content, flags):
    values, said = read(content, flags)
    assert values == VALUES, said


def test_a_last_row_needs_no_line_ending(read):
    assert read(PLAIN.rstrip()) == (VALUES, "")


def test_a_block_of_metadata_is_refused_with_a_flag_that_works(brokerage):
    said = brokerage.refusal("replay metadata-block.csv --broker fem --column RATE", cwd=FILES)
    assert "--rows" in said and "--header" not in said


@pytest.mark.parametrize("flags", ["", "--column 2", "--column c1"])
@pytest.mark.parametrize("head", ["", "c0,c1\n"])
@pytest.mark.parametrize("delimiter", ",;\t ")
def test_too_many_fields_are_refused_by_the_limit(read, delimiter, head, flags):
    values, said = read((head + ("15," * 100_000 + "15\n") * 2).replace(",", delimiter), flags)
    assert values is None and "limit of 100000 fields" in said, said


@pytest.mark.parametrize("content, named", [
    ((FILES / "trades.jsonl").read_bytes(), "JSON"),
    (json.dumps(VALUES), "JSON"),
    (json.dumps(VALUES, indent=2).encode("utf-16"), "JSON"),
    (gzip.compress(json.dumps([{"bid": value} for value in VALUES]).encode()), "JSON"),
    ("[1, 2, 3]\n[4, 5, 6]\n", "JSON"),
    ("<!DOCTYPE html>\n<table>", "HTML"),
    (bytes.fromhex("D0CF11E0A1B11AE1") + bytes(504), "(xls)"),
    (zipped(**{"[Content_Types].xml": "", "docProps/app.xml": "", "xl/workbook.xml": ""}), "(xlsx)"),
    (zipped(**{"mimetype": "", "content.xml": "", "META-INF/manifest.xml": ""}), "ods"),
    (b"PAR1\x15\x04\0\0PAR1", "Parquet"),
    (pickle.dumps(VALUES), "pickle"),
])
def test_another_format_is_named(read, content, named):
    values, said = read(content)
    assert values is None and named in said and "CSV" in said, said


@pytest.mark.parametrize("head, row", [
    ("PAR1,bid\n", "x,{}"), ("BZh1,bid\n", "x,{}"), ("[lot],bid\n", "[x],{}"), ("", "[{1}],{0}")])
def test_a_table_may_start_like_another_format(read, head, row):
    assert read(table(head, row), "--column 2")[0] == VALUES
