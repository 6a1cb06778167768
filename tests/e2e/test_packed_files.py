"""Compressed files and archives, whole and damaged."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import tarfile
import zipfile
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"
VALUES = [50.5, 85.25, 25.5, 17.75]
HEAD, TAIL = b"bid\n50.5\n85.25\n", b"25.5\n17.75\n"

# Made by zstd 1.5, which Python's library lacks.
ZSTD = {HEAD: bytes.fromhex("28b52ffd04587900006269640a35302e350a38352e32350acdad9f47"),
        TAIL: bytes.fromhex("28b52ffd045859000032352e350a31372e37350a22aea418")}
PACKERS = {"gzip": lambda text: gzip.compress(text, mtime=0), "bzip2": bz2.compress, "xz": lzma.compress,
           "zstd": ZSTD.get}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def flipped(content, place):
    changed = bytearray(content)
    changed[place] ^= 0x80
    return bytes(changed)


@pytest.mark.parametrize("packer", PACKERS)
def test_members_are_read_end_to_end(read, packer):
    first, second = map(PACKERS[packer], [HEAD, TAIL])
    assert read(first) == (VALUES[:2], "")
    assert read(first + second) == (VALUES, "")


@pytest.mark.parametrize("packer", PACKERS)
def test_damage_is_refused_even_past_the_rows_that_are_asked_for(read, packer):
    first, second = map(PACKERS[packer], [HEAD, TAIL])
    cuts = [second[:size] for size in [1, 5, len(second) // 2, len(second) - 1]]
    for rest in [*cuts, flipped(second, 0), flipped(second, -2), flipped(second, -6), second + b"57\n"]:
        values, said = read(first + rest, "--rows 2-3")
        assert values is None and "damaged" in said, rest


def test_gzip_files_are_refused_just_when_gzip_objects(read):
    first, second = map(PACKERS["gzip"], [HEAD, TAIL])
    tails = [bytes(1), bytes(512), bytes(4) + second, b"\n", gzip.compress(b"")]
    flips = [flipped(first + second, place) for place in range(len(first), len(first + second))]
    for content in [*(first + second + tail for tail in tails), *flips]:
        is_whole = subprocess.run(["gzip", "-t"], input=content, capture_output=True).returncode == 0
        assert read(content)[0] == (VALUES if is_whole else None), content


@pytest.mark.parametrize("name", ["bitflip.csv.gz", "appended.csv.gz"])
def test_damaged_gzip_files(brokerage, name):
    assert "damaged" in brokerage.refusal(f"replay {name} --broker fem", cwd=FILES)
    with open(FILES / name, "rb") as file:
        assert "damaged" in brokerage.refusal("market file:-", stdin=file)


@pytest.mark.parametrize("content", [
    gzip.compress(tarred({"._bids.csv": b"\0", "bids.csv": HEAD + TAIL})),
    zipped({"bids.csv.gz": gzip.compress(HEAD + TAIL)}),
    lzma.compress(HEAD) + bytes(8) + lzma.compress(TAIL),
    bytes.fromhex("502a4d180400000000000000") + ZSTD[HEAD] + ZSTD[TAIL],
], ids=["tar.gz", "gzip in zip", "padded xz", "zstd with a frame to skip"])
def test_other_packings(read, content):
    assert read(content) == (VALUES, "")


STORED = zipped({"a": HEAD + TAIL}, zipfile.ZIP_STORED)
TWO = zipped({"a": HEAD, "b": TAIL})


@pytest.mark.parametrize("content", [
    STORED.replace(b"85.25", b"85.26"), STORED[:-5], TWO[:TWO.index(b"PK\3\4", 1)],
    tarred({"a": HEAD, "b": TAIL})[:1536], flipped(tarred({"a": HEAD}), 0),
    flipped(gzip.compress(tarred({"a": HEAD})), -6), STORED + b"57\n", STORED + STORED, tarred({"a": HEAD}) + b"57\n",
], ids=["zip changed", "zip cut", "zip without a file", "tar cut", "tar changed", "tar.gz changed", "zip and rows",
        "two zips", "tar and rows"])
def test_damaged_archives(read, content):
    values, said = read(content)
    assert values is None and "damaged" in said, said


def test_joined_tar_archives_are_several_files(read):
    assert "several files" in read(tarred({"a": HEAD}) + tarred({"b": TAIL}))[1]


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_from_a_mac(brokerage, tmp_path, pack, locale):
    (tmp_path / "f").write_bytes(pack({"gebote_ü.csv": HEAD + TAIL, "__MACOSX/._gebote_ü.csv": b"\0\5\x16\7"}))
    done = brokerage.run("replay f --broker fem", cwd=tmp_path, env={**os.environ, "LC_ALL": locale})
    assert "4 values from 17.75 to 85.25" in done.stdout and done.stderr == ""
