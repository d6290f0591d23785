"""What differs between platforms. Windows' rules are tried everywhere, and its behaviour only there."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from eustime_fst import cli
from eustime_fst.core.base import container, machine, system
from eustime_fst.core.base.whole_files import whole_file
from eustime_fst.corpus.sources import find_sources
from eustime_fst.corpus.urls import local_path

on_windows = pytest.mark.skipif(not system.WINDOWS, reason="needs Windows")


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(system, "WINDOWS", True)
    monkeypatch.setattr(system, "_PAUSES", (0, 0))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("10:30.jsonl", "no ':'"),
        ("nor?/a.csv", "no '?'"),
        ("out/Aux.conllu", "the name Aux"),
        ("C:\\com1", "the name com1"),
        ("out.", "no dot or space"),
    ],
)
def test_a_name_that_windows_forbids_is_refused(windows, tmp_path, monkeypatch, name, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(OSError) as caught, whole_file(name):
        pass
    assert cause in caught.value.strerror
    assert (caught.value.filename, os.listdir()) == (name, [])


def test_other_names_pass(windows):
    for name in ("C:\\Iñaki\\a b.csv", "C:a", "..\\.\\auxiliary.csv", "\\\\host\\share\\a", "\\\\?\\C:\\a"):
        assert system.check_name(name) is None


def test_a_file_url_may_hold_a_drive_or_a_server(windows):
    urls = ("file:///C:/a%20b", "file://C:\\a", "file://localhost/C:/a", "file://host/share/a")
    assert list(map(local_path, urls)) == ["C:/a b", "C:\\a", "C:/a", "//host/share/a"]


def test_wildcards_are_expanded_in_paths_alone(windows, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b[1].txt", "a.txt"):
        Path(name).touch()
    assert cli._arguments(["tag", "*.txt", "b[1].*", "*.csv"])[1:] == [
        "a.txt",
        "b[1].txt",
        "b[1].txt",
        "*.csv",
    ]
    for given in (["tag", "--text", "*"], ["analyze", "*"], ["grep", "~5 %PATH% $$"]):
        assert cli._arguments(given) == given


def refusing(times, action):
    refusals = iter(range(times))

    def act(*paths):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied", paths[0])
        action(*paths)

    return act


def test_a_file_that_is_briefly_in_use_is_waited_for(windows, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "replace", refusing(2, os.replace))
    container.write(tmp_path / "a", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"new"}


@pytest.mark.parametrize("really", [False, pytest.param(True, marks=on_windows)])
def test_a_file_that_stays_in_use_costs_no_work(windows, tmp_path, monkeypatch, really):
    target = tmp_path / "a.csv"
    target.write_bytes(b"old")
    if not really:
        monkeypatch.setattr(os, "replace", refusing(99, os.replace))
    with open(target, "rb"), pytest.raises(PermissionError) as caught, whole_file(str(target)) as file:
        file.write(b"new")
    cause, _, draft = caught.value.strerror.partition("; what was written is in ")
    assert (caught.value.filename, "another program has it open" in cause) == (str(target), True)
    assert (target.read_bytes(), Path(draft).read_bytes()) == (b"old", b"new")


def test_a_compiled_file_in_use_can_be_replaced_and_deleted(tmp_path):
    path = tmp_path / "a.net"
    container.write(path, container.pack("net", 1, {"a": b"old"}))
    old = container.read(path, "net", 1)
    container.write(path, container.pack("net", 1, {"a": b"new"}))
    new = container.read(path, "net", 1)
    path.unlink()
    assert (old["a"], new["a"]) == (b"old", b"new")


def test_a_drive_without_file_numbers_loses_no_file_but_the_hidden(tmp_path, monkeypatch):
    for name in ("a.txt", "b.txt", "desktop.ini"):
        (tmp_path / name).touch()

    def status(path, real=os.stat, **options):
        found, marks = real(path, **options), 2 * str(path).endswith(".ini")
        return SimpleNamespace(st_mode=found.st_mode, st_size=0, st_dev=1, st_ino=0, st_file_attributes=marks)

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", status)
        sources = find_sources([str(tmp_path)])
    assert [Path(source.name).name for source in sources] == ["a.txt", "b.txt"]


@pytest.mark.parametrize(
    ("platform", "usual"), [("WINDOWS", "local"), ("MACOS", "Library/Caches"), ("", ".cache")]
)
def test_the_cache_is_where_the_platform_keeps_them(tmp_path, monkeypatch, platform, usual):
    for name in ("WINDOWS", "MACOS"):
        monkeypatch.setattr(system, name, name == platform)
    places = {"HOME": tmp_path, "USERPROFILE": tmp_path, "LOCALAPPDATA": tmp_path / "local"}
    for name, value in (places | {"EUSTIME_CACHE": "", "XDG_CACHE_HOME": ""}).items():
        monkeypatch.setenv(name, str(value))
    assert system.cache_folder() == tmp_path / usual / "eustime-fst"


def test_output_is_utf8_with_lf_in_any_locale(tmp_path):
    """Nor may a file be opened in the locale's encoding: that warning is an error here."""
    (tmp_path / "a.txt").write_bytes("Iñaki atzo etorri zen — 5 €.".encode())
    ascii = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    ascii |= {"PYTHONWARNDEFAULTENCODING": "1", "PYTHONWARNINGS": "error::EncodingWarning"}
    command = [sys.executable, "-m", "eustime_fst"]

    def run(*arguments, stdin=b""):
        done = subprocess.run(
            [*command, *arguments], input=stdin, capture_output=True, env=os.environ | ascii
        )
        assert b"\r" not in done.stdout + done.stderr
        return (done.stdout + done.stderr).decode()

    assert "\tIñaki\t" in run("tag", tmp_path / "a.txt", "--layers", "all", "--to", "conllu")
    assert "<TEXT>Iñaki, 5 €</TEXT>" in run("tag", "--text", "Iñaki, 5 €", "--to", "timeml")
    assert run("analyze", "--to", "lookup", stdin="Iñaki\r\n".encode()).startswith("Iñaki\tIñaki")
    assert "€ñ" in run("tag", "--from", "jsonl", stdin='{"text": "a", "dct": "€ñ"}'.encode())


def test_an_argument_may_come_in_the_locales_encoding(monkeypatch):
    monkeypatch.setattr(os, "fsencode", lambda text: text.encode("iso-8859-15"))
    assert system.argument_bytes("Iñaki, 5 €") == "Iñaki, 5 €".encode()
    assert system.argument_bytes("Iñaki".encode().decode("iso-8859-15")) == "Iñaki".encode()


def test_a_reader_that_leaves_ends_the_run_quietly():
    command = [sys.executable, "-m", "eustime_fst", "analyze"]
    with subprocess.Popen(
        command, **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    ) as process:
        process.stdout.close()
        process.stdin.write(b"etxe\n")
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_a_command_is_measured_with_its_streams(tmp_path):
    (tmp_path / "in").write_bytes(b"kaixo")
    child = [sys.executable, "-S", "-c", "import sys; print(input().upper(), end=''); sys.exit(3)"]
    launcher = [sys.executable, "-I", "-S", machine.__file__, "1", tmp_path / "in", tmp_path / "out"]
    _, _, status = json.loads(subprocess.check_output([*launcher, *child]))
    assert (status, (tmp_path / "out").read_bytes()) == (3, b"KAIXO")
    assert machine.memory() and system.cores()
