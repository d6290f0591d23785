"""Zip and tar archives, read as folders."""

import gzip
import zipfile

import pytest
from document_tools import read, tarred, zipped

from eustime_fst.corpus.opening import items_of
from eustime_fst.decoding import archives
from eustime_fst.formats.reading import ReadOptions, Source

PACKERS = pytest.mark.parametrize("pack", [zipped, lambda members: tarred(members, "gz")], ids=["zip", "tar"])


@PACKERS
def test_members_may_have_any_format(pack):
    members = {
        "./a/2022-09-18.txt.gz": gzip.compress(b"Atzo"),
        "b.zip": zipped({"c.md": "*Bihar*"}),
        "c_2020-01-01.png": b"\x89PNG",
        "d.csv": "id,text\nd,Gaur",
        "__MACOSX/a/._x": b"\0",
        ".hidden": b"\0",
    }
    first, second, problem, last = read("x", pack(members), dct_from="name")
    assert first == ("x/a/2022-09-18.txt.gz", "2022-09-18", "Atzo")
    assert (second, last) == (("x/b.zip/c.md", None, "Bihar"), ("d", None, "Gaur"))
    assert problem.startswith("x/c_2020-01-01.png: this is a PNG image")


def test_lines_are_named_by_their_member():
    assert read("x", zipped({"b": "bi", "a": "bat"}), "lines") == [
        ("x/a:1", None, "bat"),
        ("x/b:1", None, "bi"),
    ]


def test_a_broken_or_locked_member_costs_no_other():
    data = bytearray(
        zipped({"a": "Atzo", "b": "Bihar", "c": "Gaur"}, zipfile.ZIP_STORED).replace(b"Bihar", b"Bahar")
    )
    data[data.index(b"PK\1\2") + 8] |= 1
    locked, broken, document = read("x", bytes(data))
    assert locked.startswith("x/a: it is encrypted") and broken.startswith("x/b: it is cut or corrupt")
    assert document == ("x/c", None, "Gaur")


@pytest.mark.parametrize("damage", [lambda data: data[:1100], lambda data: data[:1030] + b"?" + data[1031:]])
def test_a_damaged_tar_is_reported(damage):
    document, problem = read("x", damage(tarred({"a": "Atzo", "b": "Bihar"})))
    assert document == ("x/a", None, "Atzo") and problem.startswith("x: the tar file is cut or corrupt")


@PACKERS
@pytest.mark.parametrize("member", [b" " * 900_000, gzip.compress(b" " * 900_000)], ids=["plain", "packed"])
def test_an_archive_past_the_ratio_is_refused(pack, member, monkeypatch):
    monkeypatch.setattr(archives, "ANY_RATIO", 100_000)
    (problem,) = read("x", pack({"a": member, "b": "Atzo"}))
    assert "200 times its size" in problem


@PACKERS
def test_an_archive_past_the_size_or_the_depth_is_refused(pack, monkeypatch):
    nested = pack({"b": pack({"c": pack({"d": "Atzo"})})})
    assert read("a", nested) == [("a/b/c/d", None, "Atzo")]
    assert read("x", pack({"a": nested})) == [
        "x/a/b/c: refused: archives are nested deeper than the limit of 3"
    ]
    monkeypatch.setattr(archives, "MAX_UNPACKED", 3)
    assert "refused" in read("a", nested)[0]


def test_a_pipe_is_refused_before_its_member_is_read(monkeypatch):
    monkeypatch.setattr(archives, "ANY_RATIO", 100_000)
    source = Source("x", data=tarred({"a": b" " * 900_000}, "gz"))
    (problem,) = items_of(source, None, ReadOptions())
    assert "200 times its size" in str(problem)
